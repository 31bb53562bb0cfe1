<fcd-export>
  <timestep time="0.00"><vehicle id="stays" x="0" y="0"/><vehicle id="returns" x="10" y="0"/></timestep>
  <timestep time="0.10"><vehicle id="stays" x="1" y="0"/></timestep>
  <timestep time="0.20"><vehicle id="stays" x="2" y="0"/><vehicle id="returns" x="12" y="0"/></timestep>
</fcd-export>
