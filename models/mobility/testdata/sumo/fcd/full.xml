<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on DATE by Eclipse SUMO sumo 1.28.0
<sumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/sumoConfiguration.xsd">

    <input>
        <net-file value="town.net.xml"/>
        <route-files value="town.rou.xml"/>
    </input>

    <output>
        <fcd-output value="fcd/full.xml"/>
    </output>

    <report>
        <no-step-log value="true"/>
    </report>

</sumoConfiguration>
-->

<fcd-export xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/fcd_file.xsd">
    <timestep time="0.00"/>
    <timestep time="1.00"/>
    <timestep time="2.00">
        <vehicle id="car" x="5.14" y="-1.47" angle="88.48" type="DEFAULT_VEHTYPE" speed="14.84" pos="5.10" lane="main_0" slope="0.00"/>
    </timestep>
    <timestep time="3.00">
        <vehicle id="car" x="19.97" y="-1.07" angle="88.48" type="DEFAULT_VEHTYPE" speed="14.84" pos="19.94" lane="main_0" slope="0.00"/>
    </timestep>
    <timestep time="4.00">
        <vehicle id="7" x="5.14" y="-1.47" angle="88.48" type="DEFAULT_VEHTYPE" speed="13.14" pos="5.10" lane="main_0" slope="0.00"/>
        <vehicle id="car" x="34.40" y="-0.69" angle="88.48" type="DEFAULT_VEHTYPE" speed="14.44" pos="34.37" lane="main_0" slope="0.00"/>
    </timestep>
    <timestep time="5.00">
        <vehicle id="7" x="17.42" y="-1.14" angle="88.48" type="DEFAULT_VEHTYPE" speed="12.28" pos="17.38" lane="main_0" slope="0.00"/>
        <vehicle id="car" x="46.51" y="-0.37" angle="88.48" type="DEFAULT_VEHTYPE" speed="12.12" pos="46.49" lane="main_0" slope="0.00"/>
        <person id="walker" x="0.09" y="-3.52" angle="88.48" type="DEFAULT_PEDTYPE" speed="0.00" pos="0.00" edge="main" slope="0.00"/>
    </timestep>
    <timestep time="6.00">
        <vehicle id="7" x="29.32" y="-0.83" angle="88.48" type="DEFAULT_VEHTYPE" speed="11.91" pos="29.29" lane="main_0" slope="0.00"/>
        <vehicle id="car" x="54.26" y="-0.17" angle="88.48" type="DEFAULT_VEHTYPE" speed="7.75" pos="54.23" lane="main_0" slope="0.00"/>
        <person id="walker" x="1.23" y="-2.93" angle="62.53" type="DEFAULT_PEDTYPE" speed="1.15" pos="1.15" edge="main" slope="0.00"/>
        <person id="7" x="58.80" y="1.55" angle="358.48" type="DEFAULT_PEDTYPE" speed="0.00" pos="0.00" edge="side" slope="0.00"/>
    </timestep>
    <timestep time="7.00">
        <vehicle id="7" x="39.70" y="-0.55" angle="88.48" type="DEFAULT_VEHTYPE" speed="10.39" pos="39.67" lane="main_0" slope="0.00"/>
        <vehicle id="car" x="57.46" y="0.98" angle="75.16" type="DEFAULT_VEHTYPE" speed="3.74" pos="2.04" lane=":middle_0_0" slope="0.00"/>
        <person id="walker" x="2.43" y="-2.82" angle="84.74" type="DEFAULT_PEDTYPE" speed="1.20" pos="2.36" edge="main" slope="0.00"/>
        <person id="7" x="58.76" y="3.04" angle="358.48" type="DEFAULT_PEDTYPE" speed="1.49" pos="1.49" edge="side" slope="0.00"/>
    </timestep>
    <timestep time="8.00">
        <vehicle id="7" x="47.25" y="-0.35" angle="88.48" type="DEFAULT_VEHTYPE" speed="7.55" pos="47.23" lane="main_0" slope="0.00"/>
        <vehicle id="car" x="57.46" y="3.95" angle="19.99" type="DEFAULT_VEHTYPE" speed="2.98" pos="2.43" lane="side_0" slope="0.00"/>
        <person id="walker" x="3.69" y="-2.78" angle="88.48" type="DEFAULT_PEDTYPE" speed="1.27" pos="3.62" edge="main" slope="0.00"/>
        <person id="7" x="58.72" y="4.37" angle="358.48" type="DEFAULT_PEDTYPE" speed="1.33" pos="2.82" edge="side" slope="0.00"/>
    </timestep>
    <timestep time="9.00">
        <vehicle id="7" x="51.73" y="-0.23" angle="88.48" type="DEFAULT_VEHTYPE" speed="4.48" pos="51.71" lane="main_0" slope="0.00"/>
        <vehicle id="car" x="57.33" y="8.68" angle="358.48" type="DEFAULT_VEHTYPE" speed="4.73" pos="7.16" lane="side_0" slope="0.00"/>
        <person id="walker" x="5.09" y="-2.75" angle="88.48" type="DEFAULT_PEDTYPE" speed="1.39" pos="5.01" edge="main" slope="0.00"/>
    </timestep>
    <timestep time="10.00">
        <vehicle id="7" x="55.37" y="-0.14" angle="88.48" type="DEFAULT_VEHTYPE" speed="3.64" pos="55.35" lane="main_0" slope="0.00"/>
        <vehicle id="car" x="57.15" y="15.31" angle="358.48" type="DEFAULT_VEHTYPE" speed="6.63" pos="13.79" lane="side_0" slope="0.00"/>
    </timestep>
    <timestep time="11.00">
        <vehicle id="7" x="57.46" y="1.01" angle="74.77" type="DEFAULT_VEHTYPE" speed="2.65" pos="2.07" lane=":middle_0_0" slope="0.00"/>
        <vehicle id="car" x="56.92" y="24.03" angle="358.48" type="DEFAULT_VEHTYPE" speed="8.72" pos="22.52" lane="side_0" slope="0.00"/>
    </timestep>
    <timestep time="12.00">
        <vehicle id="7" x="57.46" y="3.74" angle="23.76" type="DEFAULT_VEHTYPE" speed="2.73" pos="2.22" lane="side_0" slope="0.00"/>
        <vehicle id="car" x="56.65" y="34.33" angle="358.48" type="DEFAULT_VEHTYPE" speed="10.31" pos="32.82" lane="side_0" slope="0.00"/>
    </timestep>
    <timestep time="13.00">
        <vehicle id="7" x="57.33" y="8.56" angle="358.48" type="DEFAULT_VEHTYPE" speed="4.82" pos="7.04" lane="side_0" slope="0.00"/>
    </timestep>
    <timestep time="14.00">
        <vehicle id="7" x="57.16" y="15.12" angle="358.48" type="DEFAULT_VEHTYPE" speed="6.56" pos="13.60" lane="side_0" slope="0.00"/>
    </timestep>
    <timestep time="15.00">
        <vehicle id="7" x="56.93" y="23.76" angle="358.48" type="DEFAULT_VEHTYPE" speed="8.65" pos="22.25" lane="side_0" slope="0.00"/>
    </timestep>
    <timestep time="16.00">
        <vehicle id="7" x="56.64" y="34.57" angle="358.48" type="DEFAULT_VEHTYPE" speed="10.81" pos="33.06" lane="side_0" slope="0.00"/>
    </timestep>
    <timestep time="17.00"/>
    <timestep time="18.00"/>
    <timestep time="19.00"/>
    <timestep time="20.00"/>
    <timestep time="21.00"/>
    <timestep time="22.00"/>
    <timestep time="23.00"/>
    <timestep time="24.00"/>
    <timestep time="25.00"/>
    <timestep time="26.00"/>
    <timestep time="27.00"/>
    <timestep time="28.00"/>
    <timestep time="29.00"/>
    <timestep time="30.00">
        <vehicle id="late" x="5.14" y="-1.47" angle="88.48" type="DEFAULT_VEHTYPE" speed="14.42" pos="5.10" lane="main_0" slope="0.00"/>
    </timestep>
    <timestep time="31.00">
        <vehicle id="late" x="19.18" y="-1.09" angle="88.48" type="DEFAULT_VEHTYPE" speed="14.05" pos="19.15" lane="main_0" slope="0.00"/>
    </timestep>
    <timestep time="32.00">
        <vehicle id="late" x="32.53" y="-0.74" angle="88.48" type="DEFAULT_VEHTYPE" speed="13.35" pos="32.50" lane="main_0" slope="0.00"/>
    </timestep>
    <timestep time="33.00">
        <vehicle id="late" x="44.94" y="-0.41" angle="88.48" type="DEFAULT_VEHTYPE" speed="12.41" pos="44.92" lane="main_0" slope="0.00"/>
    </timestep>
    <timestep time="34.00">
        <vehicle id="late" x="52.85" y="-0.20" angle="88.48" type="DEFAULT_VEHTYPE" speed="7.91" pos="52.83" lane="main_0" slope="0.00"/>
    </timestep>
    <timestep time="35.00">
        <vehicle id="late" x="56.41" y="-0.04" angle="87.73" type="DEFAULT_VEHTYPE" speed="3.57" pos="0.46" lane=":middle_0_0" slope="0.00"/>
    </timestep>
    <timestep time="36.00">
        <vehicle id="late" x="57.47" y="3.36" angle="30.93" type="DEFAULT_VEHTYPE" speed="3.96" pos="1.84" lane="side_0" slope="0.00"/>
    </timestep>
    <timestep time="37.00">
        <vehicle id="late" x="57.32" y="9.24" angle="358.48" type="DEFAULT_VEHTYPE" speed="5.88" pos="7.72" lane="side_0" slope="0.00"/>
    </timestep>
    <timestep time="38.00">
        <vehicle id="late" x="57.11" y="17.10" angle="358.48" type="DEFAULT_VEHTYPE" speed="7.87" pos="15.59" lane="side_0" slope="0.00"/>
    </timestep>
    <timestep time="39.00">
        <vehicle id="late" x="56.86" y="26.37" angle="358.48" type="DEFAULT_VEHTYPE" speed="9.27" pos="24.86" lane="side_0" slope="0.00"/>
    </timestep>
    <timestep time="40.00">
        <vehicle id="late" x="56.58" y="36.96" angle="358.48" type="DEFAULT_VEHTYPE" speed="10.60" pos="35.46" lane="side_0" slope="0.00"/>
    </timestep>
    <timestep time="41.00"/>
</fcd-export>
