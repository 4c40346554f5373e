//! Configurations: reading, changing, printing, and the message for each mistake.

use bisat_presets::config::{Domain, Value};
use bisat_presets::{Config, Options, load_config, preset, preset_names, registry};

bisat_presets::choices! {
    /// An order.
    enum Order {
        /// Oldest first.
        Age = "age",
        /// Shortest first.
        Size = "size",
    }
}

bisat_presets::options! {
    /// One option of each type.
    pub struct Sample {
        /// A count,
        /// on two lines.
        count: u32 = 5, 1..=10;
        /// A share.
        share: f64 = 0.5, 0.0..=1.0;
        /// A switch.
        fast: bool = false;
        /// A choice.
        order: Order = Order::Age;
    }
}

fn parse(text: &str) -> Result<Config, String> {
    registry().parse(text, "my.toml").map_err(|error| error.to_string())
}

fn technique_names(config: &Config) -> Vec<&str> {
    config.techniques().map(|spec| spec.name).collect()
}

#[test]
fn a_declaration_gives_the_specs_and_the_struct() {
    let specs = Sample::specs();
    assert_eq!((specs[0].name, &*specs[0].description), ("count", "A count, on two lines."));
    assert_eq!(specs[0].domain, Domain::Integer(1..=10));
    assert_eq!(specs[3].domain, Domain::Choice(&["age", "size"]));
    let mut values: Vec<_> = specs.into_iter().map(|spec| spec.default).collect();
    values[3] = Value::Name(Order::Size.name().into());
    let expected = Sample { count: 5, share: 0.5, fast: false, order: Order::Size };
    assert_eq!(Sample::from_values(&values), Some(expected));
}

#[test]
fn every_preset_prints_in_full_and_reads_back() {
    for name in preset_names() {
        let mut config = preset(name).unwrap();
        config.set("seed", &u64::MAX.to_string()).unwrap();
        let text = config.to_toml();
        assert_eq!(parse(&text).unwrap().to_toml(), text);
        let plugins = config.strategy().into_iter().chain(config.techniques());
        for option in plugins.flat_map(|spec| spec.options).chain(config.search_options()) {
            assert!(text.contains(&format!("\n{} = ", option.name)), "{name}: {}", option.name);
        }
    }
}

#[test]
fn a_file_of_version_1_reads() {
    let config = parse(
        r#"version = 1
        seed = 3
        audit = true
        strategy = { name = "dyn", decide_after_conflicts = 2e4 }
        [[technique]]
        name = "selfsumption"
        max_conditional_size = 4
        [[technique]]
        name = "bve""#,
    )
    .unwrap();
    assert!(config.seed() == 3 && config.audit());
    assert_eq!(technique_names(&config), ["selfsumption", "bve"]);
    for line in ["decide_after_conflicts = 20000\n", "max_conditional_size = 4\n"] {
        assert!(config.to_toml().contains(line), "{config}");
    }
}

#[test]
fn a_mistake_gets_its_line_and_the_choices() {
    let cases = [
        ("seed = 1\nsede = 2", "2: unknown key `sede`", "`seed`"),
        ("\n[[techniques]]\nname = 'bve'", "2: unknown key `techniques`", "`technique`"),
        ("\n[technique]\nname = 'bve'", "2: ", "[[technique]]"),
        ("technique = ['bve']", "1: ", "[[technique]]"),
        ("strategy = 'dyn'", "1: ", "[strategy]"),
        ("[strategy]\n\nname = 'dym'", "3: unknown strategy `dym`", "dyn"),
        ("[strategy]\nname = 'dyn'\nafter = 1", "3: unknown dyn option", "decide_after_conflicts"),
        ("[strategy]\nname = 'dyn'\ndecide_after_conflicts = 1.5", "3: ", "a whole number"),
        ("[strategy]\nname = 'none'\nlevel = 1", "2: ", "no options"),
        ("[[technique]]\nname = 'bve'\n[[technique]]\nname = 'BVE'", "4: unknown technique", "bve"),
        ("\n[[technique]]\nnmae = 'bve'", "2: ", "name = "),
        ("[[technique]]\nname = 7", "2: ", "in quotes"),
        ("[[technique]]\nname = 'selfsumption'\nmax_conditional_size = -1", "3: ", "not -1"),
        ("[search]\nno_such = 1", "2: unknown search option `no_such`", "the choices are"),
        ("audit = 'yes'", "1: ", "true or false"),
        ("seed = [1]", "1: ", "a number"),
        ("seed = nan", "1: ", "a whole number"),
        ("seed = 1\nseed = 2", "2: ", "duplicate"),
        ("\n\n[strategy", "3: ", "]"),
        ("version = \"1\"", "1: ", "found the text \"1\"; remove the quotes"),
        ("version = 1.0", "1: ", "expected a whole number"),
        ("\nseed\u{A0}= 1", "2: ", "column 5 has a no-break space (U+00A0)"),
        ("seed =\u{A0}1", "1: ", "column 7 has a no-break space"),
        ("seed = 1\u{3000}# mine", "1: ", "column 9 has a special space"),
        ("seed = 1\n\u{A0}\naudit = true", "2: ", "column 1 has a no-break space"),
        ("[strategy\u{200B}]", "1: ", "an invisible character (U+200B)"),
        ("[strategy]\nname = \u{201C}al\u{201D}", "2: ", "a typographic quote"),
        ("audit = 1 #\u{A0}", "1: ", "true or false"),
        ("audit = \"\\\"\u{A0}\"", "1: ", "true or false"),
        ("novelty = 1\nversion = 2", "2: ", "version 1, not 2"),
    ];
    for (text, start, hint) in cases {
        let message = parse(text).expect_err(text);
        let is_right = message.starts_with(&format!("my.toml:{start}")) && message.contains(hint);
        assert!(is_right, "{text:?} gives {message:?}");
    }
}

#[test]
fn every_number_is_taken_at_the_ends_of_its_range_and_refused_beyond() {
    let registry = registry();
    let search = Config::new(&registry);
    let tables = (registry.strategies().map(|it| ("strategy", it.name, "strategy", it.options)))
        .chain(registry.techniques().map(|it| ("techniques", it.name, it.name, it.options)))
        .chain([("strategy", "none", "search", search.search_options())]);
    for (kind, name, table, options) in tables {
        let mut config = Config::new(&registry);
        config.set(kind, name).unwrap();
        for option in options {
            let (inside, outside) = match option.domain.clone() {
                Domain::Integer(range) => {
                    let (min, max) = (i128::from(*range.start()), i128::from(*range.end()));
                    (
                        [min, max].map(|it| it.to_string()),
                        [min - 1, max + 1].map(|it| it.to_string()),
                    )
                }
                Domain::Float(range) => {
                    let (min, max) = range.into_inner();
                    let text = |number: f64| format!("{number:?}");
                    ([min, max].map(text), [min.next_down(), max.next_up()].map(text))
                }
                _ => continue,
            };
            let key = format!("{table}.{}", option.name);
            inside.iter().for_each(|value| config.set(&key, value).unwrap());
            for value in outside {
                let message = config.set(&key, &value).expect_err(&key).to_string();
                assert!(message.contains(&option.domain.to_string()), "{message}");
            }
        }
    }
}

#[test]
fn choosing_plugins_keeps_the_options_of_those_that_stay() {
    let mut config = preset("dyn").unwrap();
    config.set("selfsumption.max_conditional_size", "5").unwrap();
    config.set("strategy.decide_after_conflicts", "1_234").unwrap();
    config.set("techniques", "bve, selfsumption").unwrap();
    config.set("strategy", "dyn").unwrap();
    assert_eq!(technique_names(&config), ["bve", "selfsumption"]);
    for line in ["max_conditional_size = 5\n", "decide_after_conflicts = 1234\n"] {
        assert!(config.to_toml().contains(line), "{config}");
    }
    config.set("strategy", "none").unwrap();
    config.set("techniques", "").unwrap();
    assert_eq!(config.to_toml(), Config::default().to_toml());
}

#[test]
fn signs_change_the_list_of_techniques() {
    let mut config = preset("dyn").unwrap();
    config.set("selfsumption.max_conditional_size", "5").unwrap();
    config.set("techniques", "+probe, -satisfied,+selfsumption,-vivify").unwrap();
    assert_eq!(technique_names(&config), ["subsumption", "selfsumption", "bve", "probe"]);
    assert!(config.to_toml().contains("max_conditional_size = 5\n"), "{config}");
}

#[test]
fn a_refused_setting_changes_nothing() {
    let mut config = preset("dyn").unwrap();
    config.set("techniques", "bve").unwrap();
    let before = config.to_toml();
    for (key, value, hint) in [
        ("techniques", "subsumption,nope", "unknown technique `nope`"),
        ("techniques", "+probe,-nope", "unknown technique `nope`"),
        ("techniques", "-bve,probe", "`probe` needs a + or a -"),
        ("strategy", "nope", "base"),
        ("selfsumption.max_conditional_size", "4", "add it first"),
        ("seed", "-1", "a whole number"),
        ("sede", "1", "bve.OPTION"),
    ] {
        let message = config.set(key, value).unwrap_err().to_string();
        assert!(message.starts_with(key) && message.contains(hint), "{message}");
        assert_eq!(config.to_toml(), before);
    }
}

#[test]
fn a_file_reads_alike_however_it_was_saved() {
    let text = "# café\nseed = 9\n[strategy]\nname = \"al\"\n";
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let path = format!("{}/saved.toml", env!("CARGO_TARGET_TMPDIR"));
    for bytes in [
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        utf16,
    ] {
        std::fs::write(&path, bytes).unwrap();
        let config = load_config(&registry(), &path).unwrap();
        assert_eq!(config.to_toml(), parse(text).unwrap().to_toml());
    }
}

#[test]
fn an_unknown_name_lists_the_presets() {
    let message = load_config(&registry(), "dny").unwrap_err().to_string();
    assert!(preset_names().all(|name| message.contains(name)), "{message}");
}
