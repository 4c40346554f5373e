#!/bin/sh
# Turns a Verilog design with assertions into an AIGER model, with Yosys.
# Usage: to-aiger.sh DESIGN.v MODEL.aag [SIGNALS.aim [OPTION OF YOSYS...]]
# The map of signals is what Yosys needs to replay a witness on the design.
#
# A step of the model is a clock cycle if the design allows it. Otherwise, or with STEP=edge in the
# environment, the clocks are inputs like any other, and a step is a change of the inputs.
set -eu

say() { printf 'to-aiger.sh: %s\n' "$*" >&2; }
refuse() { say "error: $*" && exit 1; }

[ $# -ge 2 ] || refuse 'usage: to-aiger.sh DESIGN.v MODEL.aag [SIGNALS.aim [OPTION OF YOSYS...]]'
[ "${STEP:-edge}" = edge ] || refuse "STEP must be 'edge' or unset, not '$STEP'"
design=$1 model=$2 signals=${3:-/dev/null}
shift $(($# < 3 ? $# : 3))

# Yosys would split a path with spaces, so its commands name files in this folder only.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
in_work() { (cd "$work" && yosys -q -w 'Treating .*undriven|is used but has no driver' -p "$1"); }

# The modules with an assertion in a file of RTLIL, Yosys's own format, by their Verilog names.
# Old versions of Yosys have a type of cell for each kind of statement, and new ones a FLAVOR.
asserting_modules() {
    awk '$1 == "module" { split($2, parts, "\\"); module = parts[2] }
         /^ *cell \$(assert|live) |^ *parameter \\FLAVOR "(assert|live)"/ { print module }' "$1"
}

# Filters out the names of the modules that a file of RTLIL has.
without_modules() {
    awk 'NR == FNR { if ($1 == "module") { split($2, parts, "\\"); kept[parts[2]] }; next }
         !($0 in kept)' "$1" -
}

# Why a step cannot be a clock cycle, if it cannot. It reads RTLIL of single bits.
obstacle_to_cycles() {
    awk 'function shown(wire) { return wire ~ /^\\/ ? " (" substr(wire, 2) ")" : "" }
         function note_clock(wire, edge) {
             if (clock != "" && clock != wire) reason = "a second clock" shown(wire)
             else if (clock != "" && clock_edge != edge) reason = "both edges of a clock" shown(wire)
             if (!(wire in inputs)) derived = "a gated or derived clock" shown(wire)
             clock = wire; clock_edge = edge
         }
         $1 == "wire" && / input [0-9]/ { inputs[$NF] }
         $1 == "cell" { type = $2 }
         $1 == "end" { type = "" }
         type ~ /^\$_(DLATCH|SR)/ && $2 == "\\Q" { reason = "a level-sensitive latch" shown($3) }
         type ~ /^\$mem/ { reason = "a memory with several clocks" }
         type == "$_FF_" { has_global_clock = 1 }
         type == "$check" && $2 == "\\TRG_POLARITY" { rises = $3 ~ /1$/ }
         type == "$check" && $2 == "\\TRG_WIDTH" && $3 > 1 { reason = "a statement with several triggers" }
         type == "" || $1 != "connect" { next }
         type ~ /DFF/ && $2 == "\\C" { note_clock($3, type ~ /DFF[A-Z]*_P/); next }
         $2 == "\\TRG" { if ($3 != "{") note_clock($3, rises); next }
         { for (i = 3; i <= NF; i++) data[$i] }
         END {
             if (derived != "") print derived
             else if (reason != "") print reason
             else if (clock in data) print "logic that reads the clock" shown(clock)
             else if (clock != "" && has_global_clock) print "both a clock and $global_clock"
         }' "$1"
}

# If this run fails, the model of an earlier one must not be checked in its place.
if [ -f "$model" ] && [ "$(head -c 4 "$model")" = 'aag ' ]; then : >"$model"; fi

case $design in *.sv) language=-sv ;; *) language= ;; esac
yosys -q "$@" -f "verilog -formal $language" -p 'write_rtlil /dev/fd/3; hierarchy -check -auto-top' \
    -b rtlil -o "$work/design.il" "$design" 3>"$work/all.il"

unused=$(asserting_modules "$work/all.il" | without_modules "$work/design.il" | sort -u | paste -sd ' ' -)
[ -z "$unused" ] || refuse "$design: the assertions of $unused are outside the top module. Instantiate them" \
    "(Yosys ignores 'bind'), or name the top with the option -p 'hierarchy -top NAME'."
[ -n "$(asserting_modules "$work/design.il")" ] || refuse "$design: the design has no assertion"

# In Verilog a division by zero gives x, and so any value. Yosys would pick one.
cat >"$work/division.v" <<'END'
(* techmap_celltype = "$div $mod" *)
module division (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1, _TECHMAP_CELLTYPE_ = "";
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire [Y_WIDTH-1:0] with_sign = _TECHMAP_CELLTYPE_ == "$div" ? $signed(A) / $signed(B) : $signed(A) % $signed(B);
  wire [Y_WIDTH-1:0] without_sign = _TECHMAP_CELLTYPE_ == "$div" ? A / B : A % B;
  assign Y = B == 0 ? {Y_WIDTH{1'bx}} : A_SIGNED ? with_sign : without_sign;
endmodule
END

# shellcheck disable=SC2016 # the dollars are Yosys's
in_work '
    read_rtlil design.il
    setattr -unset keep_hierarchy
    setattr -mod -unset keep_hierarchy
    proc -noopt
    chformal -cover -remove
    delete t:$print
    flatten
    delete -output i:*

    # Refuse a wire with two drivers, among them a driven inout port, and a loop of gates.
    design -push-copy
    insbuf
    techmap
    setundef -undriven -zero
    check -assert
    design -pop

    techmap -max_iter 1 -map division.v
    prep -auto-top -memx
    write_rtlil flat.il

    memory_map
    techmap
    splitnets -ports
    opt_clean -purge
    write_rtlil bits.il
'

obstacle=$(obstacle_to_cycles "$work/bits.il")
if [ -n "$obstacle${STEP:-}" ]; then
    [ -z "$obstacle" ] || say "the design has $obstacle, so a clock cycle takes two steps or more"
    # The registers become logic. As outputs they keep their names for the waveform.
    clocking='expose -dff; clk2fflogic; memory_map -formal'
else
    if grep -Eq '^ *cell [$](adff|aldff|dffsr)' "$work/flat.il"; then
        say 'an asynchronous reset is taken to last until a clock edge; STEP=edge checks shorter pulses too'
    fi
    clocking='memory_map -formal; async2sync'
fi

# Without a bad state or a justice property, the outputs would be taken for properties. Yosys drops
# an assertion that is plainly true, so -B leaves a bad state that is never reached.
grep -Eq '^ *cell [$]live |FLAVOR "live"' "$work/flat.il" && placeholder= || placeholder=-B
in_work "
    read_rtlil flat.il
    $clocking
    techmap
    opt -fast -keepdc
    setundef -undriven -anyseq
    dffunmap
    aigmap
    opt_clean
    check -assert
    write_aiger -ascii -symbols $placeholder -map signals.aim model.aag
"
cat "$work/signals.aim" >"$signals"
cat "$work/model.aag" >"$model"
