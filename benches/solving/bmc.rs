//! Whole runs of the model checker on an example circuit, under the configurations in `configs/`.

use std::fs;
use std::path::Path;
use std::time::Duration;

use bisat::aiger::{self, Model};
use bisat::bmc::{Checker, Encoding, Options, Step};
use bisat::{Config, Solver, Statistics};
use criterion::{Criterion, SamplingMode};

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
const BOUND: usize = 14;

fn model() -> Model {
    aiger::open(Path::new(PROJECT).join("examples/circuits/gray.aag")).unwrap()
}

fn check(model: &Model, config: &Config) -> Statistics {
    let options = Options::default().encoding(Encoding::Plain);
    let mut checker = Checker::new(model, Solver::new(config), &options).unwrap();
    for bound in 0..=BOUND {
        assert_eq!(checker.step().unwrap(), Step::Safe(bound));
    }
    checker.solver().statistics()
}

fn config(strategy: &str, techniques: &[&str]) -> Config {
    let mut config = Config::new(&bisat::registry());
    config.set("strategy", strategy).unwrap();
    config.set("techniques", &techniques.join(",")).unwrap();
    config
}

fn whole_runs(criterion: &mut Criterion, name: &str, configs: Vec<(String, Config)>) {
    let (mut group, model) = (criterion.benchmark_group(name), model());
    group.sampling_mode(SamplingMode::Flat);
    for (name, config) in configs {
        group.bench_function(name, |bencher| bencher.iter(|| check(&model, &config)));
    }
    group.finish();
}

/// Each technique alone under `al`, by the clock that the solver keeps for it.
pub fn techniques(criterion: &mut Criterion) {
    let (mut group, model) = (criterion.benchmark_group("technique"), model());
    group.sampling_mode(SamplingMode::Flat);
    for technique in bisat::registry().techniques() {
        let config = config("al", &[technique.name]);
        let own_time = |_| Duration::from_secs_f64(check(&model, &config).plugins[0].seconds);
        group.bench_function(technique.name, |bencher| {
            bencher.iter_custom(|runs| (0..runs).map(own_time).sum());
        });
    }
    group.finish();
}

pub fn strategies(criterion: &mut Criterion) {
    let files = fs::read_dir(Path::new(PROJECT).join("configs")).unwrap();
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    paths.sort();
    let load = |path: &Path| {
        let config = bisat::load_config(&bisat::registry(), path.to_str().unwrap()).unwrap();
        (path.file_stem().unwrap().display().to_string(), config)
    };
    whole_runs(criterion, "strategy", paths.iter().map(|path| load(path)).collect());
}

pub fn combinations(criterion: &mut Criterion) {
    let text = fs::read_to_string(Path::new(PROJECT).join("configs/experiments/matrix.toml"));
    let file: toml::Table = text.unwrap().parse().unwrap();
    let names = |key: &str| {
        file["matrix"][key].as_array().unwrap().iter().map(|name| name.as_str().unwrap())
    };
    let mut configs = Vec::new();
    for strategy in names("strategies") {
        for mask in 1..1 << names("techniques").count() {
            let members = names("techniques").enumerate().filter(|(bit, _)| mask >> bit & 1 == 1);
            let subset: Vec<_> = members.map(|(_, name)| name).collect();
            configs.push((format!("{strategy}:{}", subset.join("+")), config(strategy, &subset)));
        }
    }
    whole_runs(criterion, "combination", configs);
}
