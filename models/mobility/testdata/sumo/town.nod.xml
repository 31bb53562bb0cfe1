<nodes>
  <node id="west" x="10.7500" y="59.9100"/>
  <node id="middle" x="10.7510" y="59.9100"/>
  <node id="north" x="10.7510" y="59.9104"/>
</nodes>
