//! What the command says about itself: help, the manual page, completions and the reference.

use crate::harness::Sandbox;

const COMMANDS: [&str; 12] = [
    "solve",
    "bmc",
    "check",
    "count",
    "enumerate",
    "experiment run",
    "experiment tune",
    "experiment report",
    "plugins",
    "config",
    "completions",
    "manual",
];

#[test]
fn the_reference_of_options_is_current() {
    let printed = Sandbox::new().run("bisat plugins --markdown").stdout;
    let advice = "run `cargo run -- plugins --markdown > docs/options.md`";
    assert!(printed == include_str!("../../docs/options.md"), "{advice}");
}

#[test]
fn every_command_has_examples_that_its_parser_takes() {
    let sandbox = Sandbox::new();
    for command in COMMANDS.into_iter().chain([""]) {
        let help = sandbox.run(&format!("bisat {command} --help")).stdout;
        let examples = help.split_once("\nExample").expect(command).1;
        let calls: Vec<_> = examples.lines().filter_map(|line| line.split_once("bisat ")).collect();
        assert!(!calls.is_empty(), "{help}");
        for (_, rest) in calls {
            let arguments = rest.split("  ").next().unwrap().split(['|', '>', ')']).next().unwrap();
            let done = sandbox.run(&format!("bisat {arguments}"));
            // Most name a file that is not there, which is no misuse.
            assert!(!done.stderr.contains("--help"), "{arguments}: {}", done.stderr);
        }
    }
}

#[test]
fn the_manual_page_has_every_command_with_its_options() {
    let page = Sandbox::new().run("bisat manual").stdout;
    assert!(page.contains(".TH bisat 1") && !page.contains("WORKER"), "{page}");
    for command in COMMANDS {
        assert!(page.contains(&format!(".SH \"BISAT {}\"", command.to_uppercase())), "{command}");
    }
    assert!(page.contains(r"\-\-time\-limit") && page.contains(r"\-\-executor slurm"));
}

#[test]
fn bash_completes_an_option() {
    let sandbox = Sandbox::new();
    sandbox.run("bisat completions bash >bisat.bash");
    let script = "source ./bisat.bash; COMP_WORDS=(bisat bmc --enc); COMP_CWORD=2; \
                  _bisat bisat --enc bmc; echo ${COMPREPLY[@]}";
    assert_eq!(sandbox.run(&format!("bash -c '{script}'")).stdout, "--encoding\n");
}
