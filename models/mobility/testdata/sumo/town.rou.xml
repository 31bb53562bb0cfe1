<routes>
  <route id="through" edges="main side"/>
  <vehicle id="car" route="through" depart="2" departSpeed="max"/>
  <vehicle id="7" route="through" depart="4" departSpeed="max"/>
  <person id="walker" depart="5"><walk edges="main" arrivalPos="6"/></person>
  <person id="7" depart="6"><walk edges="side" arrivalPos="3"/></person>
  <vehicle id="late" route="through" depart="30" departSpeed="max"/>
</routes>
