#!/bin/sh
# Turns a Verilog design with assertions into an AIGER model, with Yosys.
# Usage: to-aiger.sh DESIGN.v MODEL.aag [SIGNALS.aim [OPTION OF YOSYS...]]
# The map of signals is what Yosys needs to replay a witness on the design.
set -eu
design=$1 model=$2 signals=${3:-/dev/null}
shift $(($# < 3 ? $# : 3))
# The map goes through standard output, as Yosys would split a path with spaces.
yosys -q "$@" -f 'verilog -formal' -p '
    prep -auto-top -flatten
    memory_map
    async2sync
    techmap
    opt -fast -keepdc
    setundef -undriven -anyseq
    dffunmap
    aigmap
    opt_clean
' -b 'aiger -ascii -symbols -no-startoffset -map /dev/stdout' -o "$model" "$design" >"$signals"
