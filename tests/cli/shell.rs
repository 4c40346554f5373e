//! `bisat plugins`, `bisat config`, misuse, and what `-v` and `--stats` report.

use crate::harness::Sandbox;

#[test]
fn plugins_lists_every_option_with_its_default() {
    let listing = Sandbox::new().run("bisat plugins").stdout;
    let registry = bisat::registry();
    for plugin in registry.strategies().chain(registry.techniques()) {
        assert!(listing.contains(&format!("{}: {}", plugin.name, plugin.description)));
        for option in plugin.options {
            assert!(listing.contains(&format!("{} = {}", option.name, option.default)));
            assert!(listing.contains(&option.description));
        }
    }
}

#[test]
fn a_printed_configuration_reads_back_and_is_used() {
    let sandbox = Sandbox::new();
    sandbox.run("bisat config al --set seed=5 --set techniques=bve,satisfied >my.toml");
    assert!(sandbox.read("my.toml").contains("\nseed = 5\n"));
    assert_eq!(sandbox.run("bisat config my.toml").stdout, sandbox.read("my.toml"));
    let done = sandbox.run("bisat solve easy.cnf --config my.toml --audit --stats stats.json");
    assert_eq!(done.status, Some(10));
    let plugins = &sandbox.statistics()["plugins"];
    assert!(plugins[0]["name"] == "bve" && plugins[1]["name"] == "satisfied", "{plugins}");
}

#[test]
fn misuse_is_status_1_with_the_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.toml", "[strategy]\nname = \"dym\"\n");
    for (arguments, cause) in [
        ("", "Usage"),
        ("slove", "solve"),
        ("config bad.toml", "bad.toml:2: unknown strategy `dym`"),
        ("config dyn >my.toml --set sede=1", "unknown key `sede`"),
        ("solve easy.cnf --config my.toml", "my.toml: the file is empty"),
        ("config .", "directory"),
        ("solve easy.cnf --config dny", "the presets are"),
        ("solve easy.cnf --set seed", "KEY=VALUE"),
        ("bmc easy.aag --set seed=x", "--set seed=x: `seed` must be"),
        ("solve easy.cnf --time-limit -1", "seconds from 0"),
        ("solve easy.cnf --time-limit nan", "seconds from 0"),
        ("bmc easy.aag --conflict-limit many", "--conflict-limit"),
    ] {
        let done = sandbox.run(&format!("bisat {arguments}"));
        done.assert_refused(cause);
        assert_eq!(done.stdout, "");
    }
    assert_eq!(sandbox.run("bisat --help").status, Some(0));
    assert_eq!(sandbox.run("bisat solve easy.cnf --time-limit 1e300").status, Some(10));
}

#[test]
fn techniques_without_a_strategy_get_a_warning_unless_quiet() {
    let run =
        |flag| Sandbox::new().run(&format!("bisat solve easy.cnf --set strategy=none {flag}"));
    assert!(run("").stderr.contains("warning: the configuration has no strategy"));
    assert_eq!(run("-q").stderr, "");
}

#[test]
fn verbose_adds_progress_and_times_to_standard_error_only() {
    let sandbox = Sandbox::new();
    for command in ["solve easy.cnf --config al", "bmc easy.aag --config al"] {
        let plain = sandbox.run(&format!("bisat {command} -q"));
        let verbose = sandbox.run(&format!("bisat {command} -v"));
        assert_eq!((&plain.stdout, &*plain.stderr), (&verbose.stdout, ""));
        for part in ["irredundant", "\nc 1 ", "\nc conflicts ", "\nc subsumption "] {
            assert!(verbose.stderr.contains(part), "no {part:?} in {}", verbose.stderr);
        }
    }
}

#[test]
fn the_statistics_have_the_keys_that_scripts_rely_on() {
    let sandbox = Sandbox::new();
    sandbox.write("stats.json", &"an older, longer file ".repeat(500));
    sandbox.run("bisat solve hard.cnf --config dyn --conflict-limit 10 --stats stats.json");
    let statistics = sandbox.statistics();
    let keys = "version conflicts inprocessings subsumptions conditional_subsumptions selfsumptions \
                conditional_selfsumptions stashed restored eliminated reeliminated reintroduced";
    assert!(keys.split(' ').all(|key| statistics[key].is_u64()), "{statistics}");
    assert!(
        statistics["plugins"][0]["seconds"].is_f64() && statistics["plugins"][0]["ticks"].is_u64()
    );
    assert!(statistics["strategy"]["choice"].is_string() && statistics["memory_mb"].is_f64());
}
