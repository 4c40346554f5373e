//! Waveforms of witnesses.

use bisat_check::bmc::{Options, write_vcd};

use crate::{check, model, solver};

/// The lines of the waveform of the first witness, without those that every waveform starts with.
fn waveform(text: &str) -> Vec<String> {
    let model = model(text);
    let (witnesses, _) = check(&model, solver("default"), &Options::default(), 5);
    let mut out = Vec::new();
    write_vcd(&model, &witnesses[0], &mut out).unwrap();
    String::from_utf8(out).unwrap().lines().skip(4).map(str::to_owned).collect()
}

#[test]
fn symbols_become_scopes_vectors_and_aliases() {
    let lines = waveform("aag 2 0 2 0 0 1\n2 1\n4 2\n4\nl0 cpu.pc[0] !$end\nl1 cpu.pc[1]\n");
    let expected = "$var wire 1 A _end $end|$var wire 1 B b0 $end|$scope module cpu $end|\
                    $var wire 2 C pc [1:0] $end|$upscope $end|$upscope $end|$enddefinitions $end|\
                    #0|1A|0B|b00 C|#1|0A|b01 C|#2|1B|b11 C|#3";
    assert_eq!(lines.join("|"), expected);
}

#[test]
fn signals_with_one_name_stay_apart() {
    let lines = waveform("aag 2 2 0 1 0\n2\n4\n2\ni0 x\ni1 x\no0 x\n");
    assert_eq!(lines[..3], ["$var wire 1 A x $end", "$var wire 1 B x_i1 $end", "$upscope $end"]);
}

#[test]
fn the_loop_of_a_lasso_is_marked() {
    let lines = waveform("aag 1 0 1 0 0 0 0 1\n2 1\n0\n");
    assert_eq!(lines[0], "$var wire 1 B bisat_in_loop $end");
    assert_eq!(lines[4..], ["#0", "0A", "0B", "#1", "1A", "1B", "#2"]);
}
