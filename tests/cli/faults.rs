//! Full disks, closed pipes, paths that collide and memory that runs out.

use crate::harness::{Sandbox, finish};

const EASY: [&str; 3] = ["solve easy.cnf", "count easy.cnf", "bmc easy.aag"];

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let sandbox = Sandbox::new();
    for arguments in [
        "solve easy.cnf --stats /dev/full",
        "solve easy.cnf >/dev/full",
        "solve hard.cnf --proof /dev/full",
        "solve hard.cnf --proof-format lrat --proof /dev/full",
        "bmc easy.aag --stats /dev/full",
        "bmc easy.aag >/dev/full",
        "bmc easy.aag --dump /dev/full",
        "plugins >/dev/full",
        "config >/dev/full",
    ] {
        sandbox.run(&format!("bisat {arguments}")).assert_refused("No space left");
    }
    assert_eq!(sandbox.run("bisat solve easy.cnf -v 2>/dev/full").status, Some(10));
}

#[test]
fn a_limit_on_file_size_is_an_error() {
    let done = Sandbox::new().run("ulimit -f 1; bisat solve hard.cnf --proof proof");
    done.assert_refused("File too large");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for command in
        EASY.map(|it| format!("{it} -q --stats stats.json")).into_iter().chain(["plugins".into()])
    {
        let sandbox = Sandbox::new();
        let mut child = sandbox.start(&format!("read -r go; bisat {command}"));
        drop((child.stdout.take(), child.stdin.take()));
        let done = finish(child);
        let status = if command == "plugins" { 0 } else { 10 };
        assert!(done.status == Some(status) && done.stderr.is_empty(), "{command}: {done:?}");
        assert!(command == "plugins" || sandbox.statistics()["version"] == 1);
    }
}

#[test]
fn a_closed_pipe_changes_neither_the_files_nor_the_status_of_bmc() {
    let sandbox = Sandbox::new();
    sandbox.write("two.aag", "aag 2 0 2 0 0 2\n2 1\n4 2\n2\n4\n");
    sandbox.run("mkfifo stuck");
    let files = || ["witness", "vcd", "dump"].map(|name| sandbox.read(name));
    for (arguments, status) in [
        ("two.aag --dump dump", 10),
        ("two.aag --dump dump --bound 0 --strict", 0),
        ("hard.aag --dump dump --conflict-limit 5 --strict", 30),
        ("two.aag --dump stuck --time-limit 0.1 --strict", 30),
    ] {
        let command = format!("bisat bmc {arguments} --witness witness --vcd vcd");
        assert_eq!(sandbox.run(&command).status, Some(status), "{arguments}");
        let expected = files();
        let mut child = sandbox.start(&format!("read -r go; {command}"));
        drop((child.stdout.take(), child.stdin.take()));
        assert_eq!((finish(child).status, files()), (Some(status), expected), "{arguments}");
    }
}

#[test]
fn no_output_overwrites_an_input_under_any_name() {
    let sandbox = Sandbox::new();
    sandbox.write("my.toml", "seed = 1\n");
    sandbox.run("ln -s easy.cnf soft; ln easy.aag hard");
    let inputs = || ["easy.cnf", "easy.aag", "my.toml"].map(|name| sandbox.read(name));
    let before = inputs();
    for (arguments, cause) in [
        ("solve easy.cnf --proof ./easy.cnf", "overwrite the input"),
        ("solve easy.cnf --stats soft", "overwrite the input"),
        ("solve - --proof easy.cnf <easy.cnf", "overwrite the input"),
        ("bmc easy.aag --dump hard", "overwrite the input"),
        ("bmc easy.aag --config my.toml --stats my.toml", "overwrite the configuration"),
        ("solve easy.cnf --proof new --stats ./new", "overwrite another output"),
        ("solve --stats easy.cnf stats.json", "stats.json: No such file"),
    ] {
        sandbox.run(&format!("bisat {arguments}")).assert_refused(cause);
        assert_eq!(inputs(), before, "{arguments}");
    }
    let discarded = sandbox.run("bisat solve easy.cnf --proof /dev/null --stats /dev/null");
    assert_eq!(discarded.status, Some(10));
}

#[test]
fn a_bad_path_for_the_statistics_is_refused_before_the_search() {
    let done = Sandbox::new().run("bisat solve hard.cnf --stats missing/stats.json");
    done.assert_refused("missing/stats.json: cannot write the statistics");
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_is_a_refusal() {
    let sandbox = Sandbox::new();
    let endless = "seq -f '%.0f' 1 2000000000 | paste -d ' ' - - - | sed 's/$/ 0/'";
    let done = sandbox.run(&format!(
        "(echo p inccnf; {endless}) 2>/dev/null | (ulimit -v 200000; bisat solve -)"
    ));
    done.assert_refused("out of memory");
    assert_eq!(done.stdout, "");
}
