<fcd-export>
  <timestep time="0.00"><vehicle id="stays" x="0" y="0"/><vehicle id="leaves" x="10" y="0"/></timestep>
  <timestep time="0.10"><vehicle id="stays" x="1" y="0"/><vehicle id="leaves" x="11" y="0"/><vehicle id="enters" x="5" y="5"/></timestep>
  <timestep time="0.20"><vehicle id="stays" x="2" y="0"/><vehicle id="leaves" x="12" y="0"/><vehicle id="enters" x="6" y="5"/></timestep>
  <timestep time="0.30"><vehicle id="stays" x="3" y="0"/><vehicle id="enters" x="7" y="5"/></timestep>
  <timestep time="9.00"><vehicle id="stays" x="3" y="0"/><vehicle id="enters" x="7" y="5"/></timestep>
</fcd-export>
