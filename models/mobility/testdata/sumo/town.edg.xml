<edges>
  <edge id="main" from="west" to="middle" speed="14"/>
  <edge id="side" from="middle" to="north" speed="14"/>
</edges>
