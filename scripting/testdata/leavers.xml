<fcd-export>
  <timestep time="0.00"><vehicle id="a" x="0" y="2"/><vehicle id="b" x="3" y="4"/></timestep>
  <timestep time="0.50"><vehicle id="a" x="0" y="2"/><vehicle id="b" x="3" y="4"/></timestep>
  <timestep time="1.00"/>
  <timestep time="1.50"/>
</fcd-export>
