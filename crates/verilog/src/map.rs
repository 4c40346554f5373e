//! The maps that Yosys's `write_aiger` writes beside a model. That of `-map` or `-vmap` (`.aim`) names
//! signals. That of `-ywmap` (`.ywa`) names the inputs, and in recent versions the assertions.

use std::collections::BTreeMap;
use std::path::Path;

use bisat_circuit::aiger::{Literal, Model};
use bisat_circuit::waveform::{Bit, Wire, wires_of_bits};
use bisat_formats::input::Input;
use serde::Deserialize;

use crate::error::Error;
use crate::statement::{Kind, Statement, make_names_differ};

/// What the maps of one model say.
#[derive(Default)]
pub struct Names {
    /// By wire and index.
    bits: BTreeMap<(String, i64), Literal>,
    /// The inputs alone, numbered from 0 whatever their ranges. They serve if there are no `bits`.
    inputs: BTreeMap<(String, i64), Literal>,
    /// The inputs that hold the first value of a register, under `-zinit`.
    first_values: BTreeMap<(String, i64), Literal>,
    /// The clocks, each with whether it acts by rising.
    clocks: Vec<(Literal, bool)>,
    statements: Vec<Statement>,
}

#[derive(Deserialize)]
struct WitnessMap {
    input_count: usize,
    latch_count: usize,
    #[serde(default)]
    clocks: Vec<InputBit>,
    inputs: Vec<InputBit>,
    #[serde(default)]
    asserts: Vec<Vec<String>>,
}

#[derive(Deserialize)]
struct InputBit {
    input: usize,
    offset: i64,
    path: Vec<String>,
    edge: Option<String>,
}

impl Names {
    /// Adds what a map of either kind says about `model`. Returns false if the file is blank.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is no map, or does not fit the model.
    pub fn read(&mut self, path: &Path, model: &Model) -> Result<bool, Error> {
        let input = Input::open(path)?.into_text()?;
        let (name, text) = (input.name().to_owned(), input.into_bytes()?);
        let text = String::from_utf8_lossy(&text);
        let read = match text.trim_start().starts_with('{') {
            true => self.add_witness_map(&text, model),
            false => (1..).zip(text.lines()).try_for_each(|(number, line)| {
                self.add_line(line, model).map_err(|cause| format!("line {number}: {cause}"))
            }),
        };
        read.map_err(|cause| Error::Refused(format!("{name}: {cause}")))?;
        Ok(!text.trim().is_empty())
    }

    /// The statements of the first bad states, as far as they are named.
    pub fn statements(&self) -> &[Statement] {
        &self.statements
    }

    /// The wires that the source names.
    pub fn wires(&self) -> Vec<Wire> {
        let bits = if self.bits.is_empty() { &self.inputs } else { &self.bits };
        // SymbiYosys names what has no name in the scope `_witness_`.
        let is_added = |name: &str| name.starts_with('$') || name.contains("_witness_.");
        let named = bits.iter().filter(|((name, _), _)| !is_added(name));
        wires_of_bits(named.map(|(key @ (name, index), &later)| {
            let has = |index| bits.contains_key(&(name.clone(), index));
            let clock = self.clocks.iter().find(|clock| clock.0 == later);
            let first = *self.first_values.get(key).unwrap_or(&later);
            let bit = clock.map_or(Bit::Initialised { first, later }, |it| Bit::Clock(it.1));
            ((name.clone(), (*index != 0 || has(1) || has(-1)).then_some(*index)), bit)
        }))
    }

    fn add_line(&mut self, line: &str, model: &Model) -> Result<(), &'static str> {
        const SHAPE: &str = "expected a line of Yosys's map, such as `input 0 0 clock`";
        let words: Vec<&str> = line.split_whitespace().collect();
        let (kind, number, bit, name) = match words[..] {
            [] | ["ninitff", _] => return Ok(()),
            [kind, number, bit, name] => (kind, number, bit, name),
            _ => return Err(SHAPE),
        };
        let number = number.parse::<u32>().map_err(|_| SHAPE)?;
        let (at, bit) = (number as usize, bit.parse::<i32>().map_err(|_| SHAPE)?);
        let literal = match kind {
            "input" | "init" => (at < model.inputs()).then(|| model.input_literal(at)),
            "latch" | "invlatch" => {
                (at < model.latches().len()).then(|| model.latch_literal(at) ^ (kind == "invlatch"))
            }
            "output" => model.outputs().get(at).copied(),
            "wire" => Some(Literal(number)).filter(|literal| literal.node() < model.nodes()),
            _ => return Err(SHAPE),
        };
        let literal = literal.ok_or("the model has no such signal; is this the map of another?")?;
        let names = if kind == "init" { &mut self.first_values } else { &mut self.bits };
        let entry = names.entry((name.to_owned(), bit.into())).or_insert(literal);
        // Under `-zinit` a wire or an output has the real value, and the latch may not.
        if matches!(kind, "wire" | "output") {
            *entry = literal;
        }
        Ok(())
    }

    fn add_witness_map(&mut self, text: &str, model: &Model) -> Result<(), String> {
        let map: WitnessMap = serde_json::from_str(text).map_err(|cause| cause.to_string())?;
        if (map.input_count, map.latch_count) != (model.inputs(), model.latches().len())
            || map.asserts.len() > model.bad().len()
            || map.inputs.iter().chain(&map.clocks).any(|bit| bit.input >= model.inputs())
        {
            return Err("its numbers of inputs, latches or assertions are not the model's".into());
        }
        let name = |it: &InputBit| ((join(&it.path), it.offset), model.input_literal(it.input));
        self.inputs = map.inputs.iter().map(name).collect();
        let clock =
            |it: &InputBit| Some((model.input_literal(it.input), it.edge.as_ref()? == "posedge"));
        self.clocks = map.clocks.iter().filter_map(clock).collect();
        self.statements = map.asserts.iter().map(|path| assertion(&join(path))).collect();
        make_names_differ(&mut self.statements);
        Ok(())
    }
}

fn join(path: &[String]) -> String {
    let parts: Vec<&str> = path.iter().map(|it| it.strip_prefix('\\').unwrap_or(it)).collect();
    parts.join(".")
}

/// An assertion without a label has its place in its name, as in `$assert$a.v:43$7`.
fn assertion(cell: &str) -> Statement {
    let place = cell.split_once("$assert$").and_then(|(_, rest)| {
        let (file, line) = rest.rsplit_once('$')?.0.rsplit_once(':')?;
        Some((file.to_owned(), line.parse().ok()?))
    });
    Statement::of_cell(Kind::Assert, cell, place)
}
