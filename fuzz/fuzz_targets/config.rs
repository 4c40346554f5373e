//! Configuration files and `--set`. What is accepted must print as TOML that reads back the same.

#![no_main]

use std::sync::LazyLock;

use bisat::input::Input;
use bisat::{Config, Registry};

static REGISTRY: LazyLock<Registry> = LazyLock::new(bisat::registry);

fn assert_reads_back(config: &Config) {
    let text = config.to_toml();
    assert_eq!(REGISTRY.parse(&text, "printed").unwrap().to_toml(), text);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = bisat_fuzz::input(bytes, u64::MAX).and_then(Input::into_string) else { return };
    match REGISTRY.parse(&text, "fuzz") {
        Ok(config) => assert_reads_back(&config),
        Err(error) => assert!(error.to_string().contains("fuzz")),
    }
    let mut config = Config::new(&REGISTRY);
    for (key, value) in text.lines().filter_map(|line| line.split_once('=')) {
        config.set(key.trim(), value.trim()).ok();
    }
    assert_reads_back(&config);
});
