#!/bin/sh
# Makes the circuits in the folder above from their Verilog sources. Needs Yosys.
set -eu
cd "$(dirname "$0")"
for design in *.v; do
    model=../${design%.v}.aag
    ../../verilog/to-aiger.sh "$design" "$model"
    # Yosys drops the label of the assertion, so it goes into the symbol table here.
    label=$(sed -n 's/.* \([a-z_]*\) : assert.*/\1/p' "$design")
    sed -i "s/^c\$/b0 $label\nc\nFrom source\/$design/" "$model"
done
