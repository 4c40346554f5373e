//! A query of any hardness: the pigeonhole principle.

use bisat_presets::{Config, Solver, preset};

/// True: there is one pigeon more than holes. False: anything goes.
pub const CROWDED: i32 = 1_000;

pub fn configured(preset_name: &str, settings: &[(&str, &str)]) -> Solver {
    let mut config = preset(preset_name).unwrap();
    settings.iter().for_each(|(key, value)| config.set(key, value).unwrap());
    Solver::new(&config)
}

pub fn pigeons(preset_name: &str, holes: i32, settings: &[(&str, &str)]) -> Solver {
    // A count would end the query at once.
    let counts = preset(preset_name).unwrap().techniques().any(|spec| spec.name == "pigeonhole");
    let no_counting = counts.then_some(("pigeonhole.min_size", "1000"));
    let mut solver = configured(preset_name, &[no_counting.as_slice(), settings].concat());
    add_pigeons(&mut solver, holes);
    solver
}

pub fn pigeons_under(config: &Config, holes: i32) -> Solver {
    let mut solver = Solver::new(config);
    add_pigeons(&mut solver, holes);
    solver
}

pub fn add_pigeons(solver: &mut Solver, holes: i32) {
    let sits = |pigeon, hole| 1 + pigeon * holes + hole;
    for pigeon in 0..=holes {
        let somewhere: Vec<_> =
            (0..holes).map(|hole| sits(pigeon, hole)).chain([-CROWDED]).collect();
        solver.add_clause(&somewhere).unwrap();
        for (other, hole) in (0..pigeon).flat_map(|other| (0..holes).map(move |hole| (other, hole)))
        {
            solver.add_clause(&[-sits(pigeon, hole), -sits(other, hole)]).unwrap();
        }
    }
}
