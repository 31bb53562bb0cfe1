# Usage: awk -f early.awk TRACE, with a trace from dcf_field --trace.
# Counts the data frames that began less than DIFS after the end of a busy period that
# their own PHY had declared, by what came last before them.
BEGIN { FS = ","; difs = 34000; lostHeader = 11 }
$3 == "busy" {
  if ($1 + $4 > busyEnd[$2]) busyEnd[$2] = $1 + $4
  cause[$2] = $1 == sentEnd[$2] ? "the end of its own frame" : "something else"
}
$3 == "drop" && $4 == lostHeader { cause[$2] = "a lost header" }
$3 == "data" {
  frames++
  if (busyEnd[$2] && $1 < busyEnd[$2] + difs) early[cause[$2]]++
}
$3 == "data" || $3 == "ack" { sentEnd[$2] = $1 + $4 }
END {
  print frames, "data frames"
  for (c in early) print early[c], "began early, after", c
}
