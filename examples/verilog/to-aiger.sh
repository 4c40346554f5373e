#!/bin/sh
# Turns a Verilog design with assertions into an AIGER model, with Yosys.
# Usage: to-aiger.sh DESIGN.v MODEL.aag [SIGNALS.aim]
# The map of signals is what Yosys needs to replay a witness on the design.
set -eu
yosys -q -p "
    read_verilog -formal \"$1\"
    prep -auto-top -flatten
    memory_map
    async2sync
    techmap
    opt -fast -keepdc
    setundef -undriven -anyseq
    dffunmap
    aigmap
    opt_clean
    write_aiger -ascii -symbols -no-startoffset ${3:+-map \"$3\"} \"$2\"
"
