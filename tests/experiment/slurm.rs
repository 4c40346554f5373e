//! The Slurm executor on a real, private cluster, whose configuration `SLURM_CONF` names.

use std::process::Command;

use crate::lab::{Lab, Outcome, THREE_QUERIES, endless, presets, wait_until};
use crate::report::oddly_named;
use crate::tune::{PHASES, race, tune};

const SLURM: &str = "--executor=slurm";

fn require_private_cluster() {
    let config = std::env::var("SLURM_CONF").ok().and_then(|it| std::fs::read_to_string(it).ok());
    assert!(
        config.is_some_and(|it| it.contains("(127.0.0.1)")),
        "needs a Slurm cluster on loopback"
    );
}

/// The id, the state and the given fields of each task of the lab in the queue.
fn queue(lab: &Lab, fields: &str) -> Vec<String> {
    let format = format!("--format=%Z|%i %t {fields}");
    let output = Command::new("squeue").args(["--noheader", "--array", &format]).output().unwrap();
    let prefix = format!("{}|", lab.path("out/slurm").display());
    let text = String::from_utf8(output.stdout).unwrap();
    text.lines().filter_map(|line| Some(line.strip_prefix(&prefix)?.to_owned())).collect()
}

#[test]
fn without_slurm_the_error_says_so() {
    let lab = oddly_named();
    let output = lab.runner(&[SLURM]).env("PATH", lab.path("empty")).output().unwrap();
    Outcome::from(output).exits(1).says("cannot run Slurm's `squeue`");
    lab.run(&[]).exits(0);
}

#[test]
fn a_reserved_option_cannot_come_through_the_environment() {
    let lab = oddly_named();
    let commands = [
        ("squeue", ""),
        ("scontrol", "echo MaxArraySize = 9"),
        ("sbatch", r#"echo "wait=${SBATCH_WAIT-unset}" >&2; exit 1"#),
    ];
    for (name, script) in commands {
        lab.script(&format!("bin/{name}"), script);
    }
    let run = |name, value| {
        let mut runner = lab.runner(&[SLURM]);
        Outcome::from(runner.env("PATH", lab.path("bin")).env(name, value).output().unwrap())
    };
    run("SBATCH_WAIT", "1").exits(1).says("wait=unset");
    run("SBATCH_CLUSTERS", "other").exits(1).says("SBATCH_CLUSTERS cannot be used");
}

#[test]
#[ignore = "needs Slurm"]
fn arrays_are_split_and_every_run_comes_back() {
    require_private_cluster();
    let lab = oddly_named();
    lab.write(
        "e.toml",
        lab.read("e.toml") + "\n[slurm]\nmax_array_size = 3\npartition = 'nowhere'",
    );
    lab.run(&[SLURM]).exits(1).says("invalid partition");

    let outcome = lab.run(&[SLURM, "--sbatch=--partition=main"]).exits(0);
    outcome.says("of 3 runs").says("of 1 runs");
    assert_eq!(lab.columns("results.csv", &["status", "solved"]), ["done 3"; 4]);
    assert!(!lab.path("out/slurm/oops").exists());
    assert!(!lab.run(&[SLURM]).exits(0).err.contains("submitted"));
}

#[test]
#[ignore = "needs Slurm"]
fn a_killed_runner_finds_its_tasks_again_and_ctrl_c_cancels_them() {
    require_private_cluster();
    let lab = Lab::new(&format!("seconds = 600\nmemory_mb = 500\n{}", presets(&["vanilla", "al"])));
    lab.write("in/a.icnf", endless());
    let options = [SLURM, "--jobs=1", "--sbatch=--account=research"];
    let runner = lab.spawn(&options);
    wait_until(|| queue(&lab, "").iter().any(|task| task.contains(" R ")));
    runner.signal(libc::SIGKILL);
    let tasks = queue(&lab, "%a %l %m");
    assert!(
        tasks.len() == 2 && tasks.iter().all(|it| it.ends_with("research 15:00 806M")),
        "{tasks:?}"
    );
    assert!(tasks.iter().any(|task| task.contains(" PD ")));
    lab.run(&[]).exits(1).says("may still be in Slurm's queue");

    // Only the two new runs are submitted, and they wait for the old ones.
    lab.write("in/b.icnf", THREE_QUERIES);
    let runner = lab.spawn(&options);
    wait_until(|| queue(&lab, "").len() > 2);
    let now = queue(&lab, "%a %l %m");
    assert!(now.len() == 4 && tasks.iter().all(|task| now.contains(task)), "{now:?}");
    assert_eq!(runner.signal(libc::SIGINT), Some(130));
    wait_until(|| queue(&lab, "").is_empty());
    assert!(lab.records().is_empty());
    assert!(!lab.path("out/slurm/submitted").exists());
}

#[test]
#[ignore = "needs Slurm"]
fn a_task_that_slurm_loses_is_no_result_and_is_submitted_again() {
    require_private_cluster();
    let lab = Lab::new(&format!("seconds = 90\n{}", presets(&["al"])));
    lab.write("in/a.icnf", THREE_QUERIES);
    std::thread::scope(|scope| {
        let runner = scope.spawn(|| lab.run(&[SLURM, "--sbatch=--hold"]));
        wait_until(|| !queue(&lab, "").is_empty());
        let task = queue(&lab, "")[0].split(' ').next().unwrap().to_owned();
        assert!(Command::new("scancel").arg(task).status().unwrap().success());
        runner.join().unwrap().exits(1).says("1 runs left the queue without a result");
    });
    lab.run(&[SLURM]).exits(0);
    assert_eq!(lab.columns("results.csv", &["status"]), ["done"]);
}

#[test]
#[ignore = "needs Slurm"]
fn arrays_fit_the_default_max_array_size_of_1001() {
    require_private_cluster();
    let seeds: Vec<_> = (0..1005).collect();
    let lab = Lab::new(&format!("seconds = 90\n{}seeds = {seeds:?}", presets(&["vanilla"])));
    lab.write("in/a.icnf", THREE_QUERIES);
    let runner = lab.spawn(&[SLURM, "--sbatch=--hold"]);
    wait_until(|| queue(&lab, "").len() == seeds.len());
    let last_of_first = queue(&lab, "").iter().filter(|task| task.contains("_1000 ")).count();
    assert_eq!(last_of_first, 1);
    assert_eq!(runner.signal(libc::SIGINT), Some(130));
    assert_eq!(queue(&lab, ""), [""; 0]);
}

#[test]
#[ignore = "needs Slurm"]
fn a_race_runs_round_by_round() {
    require_private_cluster();
    let lab = race(&format!("runs = 40\n{PHASES}"));
    (3..10).for_each(|index| std::fs::remove_file(lab.path(&format!("in/{index}.cnf"))).unwrap());
    tune(&lab, &[SLURM]).exits(0).says("of 4 runs").says("of 2 runs");
    assert!(lab.read("out/winner.toml").contains("initial_phase = true"));
}
