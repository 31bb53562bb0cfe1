#!/bin/sh
# Writes one simulation of the small town in every form of floating car data.
# It needs `pip install eclipse-sumo sumolib`. The files here are from SUMO 1.28.0.
set -eu
cd "$(dirname "$0")"
tools=$(python3 -c 'import sumo; print(sumo.SUMO_HOME)')/tools
trap 'rm -f town.net.xml' EXIT
netconvert -n town.nod.xml -e town.edg.xml --proj.utm -o town.net.xml
mkdir -p fcd

fcd() {
	name=fcd/$1
	shift
	sumo -n town.net.xml -r town.rou.xml --no-step-log --fcd-output "$name" "$@"
	case $name in *.xml)
		sed -E 's/[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9:.+-]+/DATE/' "$name" >"$name.new"
		mv "$name.new" "$name"
		;;
	esac
}

fcd full.xml
fcd skip.xml --fcd-output.skip-empty
fcd metadata.xml --write-metadata --fcd-output.skip-empty
fcd tag.csv --output.column-header tag
fcd auto.csv --output.column-header auto --output.column-separator , --human-readable-time
fcd plain.csv --output.column-header plain
fcd plain-skip.csv --output.column-header plain --fcd-output.skip-empty
fcd full.parquet
fcd skip.parquet --output.column-header plain --fcd-output.skip-empty --human-readable-time --output.compression zstd
fcd geo.xml --fcd-output.geo
fcd geo.csv --fcd-output.geo --fcd-output.skip-empty
fcd geo.parquet --fcd-output.geo
python3 "$tools/xml/xml2csv.py" fcd/full.xml -o fcd/xml2csv.csv
python3 "$tools/xml/xml2csv.py" fcd/metadata.xml -o fcd/xml2csv-metadata.csv
