//! A netlist as Yosys's `write_json` writes it.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;
use serde::de::{self, Deserializer, Visitor};

use crate::error::Error;

/// One bit of a connection.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Net {
    Numbered(u64),
    Constant(bool),
    /// `x` or `z`.
    Undefined,
}

#[derive(Deserialize)]
pub struct Module {
    attributes: Attributes,
    pub ports: BTreeMap<String, Port>,
    pub cells: BTreeMap<String, Cell>,
    #[serde(rename = "netnames")]
    pub wires: BTreeMap<String, Wire>,
}

#[derive(Deserialize)]
pub struct Port {
    direction: String,
    pub bits: Vec<Net>,
}

#[derive(Deserialize)]
pub struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    /// Numbers are in binary, the highest bit first.
    parameters: BTreeMap<String, String>,
    pub attributes: Attributes,
    pub connections: BTreeMap<String, Vec<Net>>,
}

#[derive(Deserialize)]
pub struct Wire {
    /// The lowest first.
    pub bits: Vec<Net>,
    /// The least index.
    #[serde(default)]
    pub offset: i64,
    /// 1 if the range ascends, as in `[0:7]`.
    #[serde(default)]
    pub upto: u8,
    pub attributes: Attributes,
}

#[derive(Deserialize)]
pub struct Attributes {
    top: Option<String>,
    /// The place in the source, as in `a.v:4.16-7.19`.
    pub src: Option<String>,
    /// The first value of a register, the highest bit first.
    pub init: Option<String>,
}

impl Module {
    /// The top module of a netlist, with its name.
    pub fn top_of(json: &str) -> Result<(String, Self), Error> {
        #[derive(Deserialize)]
        struct Netlist {
            modules: BTreeMap<String, Module>,
        }
        let unreadable = |cause| Error::Yosys(format!("its netlist cannot be read: {cause}"));
        let Netlist { modules } = serde_json::from_str(json).map_err(unreadable)?;
        let top = modules.into_iter().find(|(_, module)| module.attributes.top.is_some());
        top.ok_or_else(|| Error::Refused("the sources have no module with a body".into()))
    }

    pub fn inputs(&self) -> impl Iterator<Item = (&String, &Port)> {
        self.ports.iter().filter(|(_, port)| port.direction != "output")
    }

    /// The wires that the source names. Yosys adds `label_EN` for a statement with a label.
    pub fn named_wires(&self) -> impl Iterator<Item = (&String, &Wire)> {
        let is_added = |name: &str| {
            name.starts_with('$')
                || name.contains("$func$")
                || name.strip_suffix("_EN").is_some_and(|label| self.cells.contains_key(label))
        };
        self.wires.iter().filter(move |(name, _)| !is_added(name))
    }

    /// The name of a net in brackets after a space, or nothing if it has none.
    pub fn aside(&self, net: Net) -> String {
        let names = self.named_wires().filter(|(_, wire)| wire.bits.contains(&net));
        let outermost = names.map(|(name, _)| name).min_by_key(|name| name.matches('.').count());
        outermost.map(|name| format!(" ({name})")).unwrap_or_default()
    }
}

impl Cell {
    /// Empty if there is no such port.
    pub fn port(&self, name: &str) -> &[Net] {
        self.connections.get(name).map_or(&[], Vec::as_slice)
    }

    /// Whether a bit of a parameter is set.
    pub fn flag(&self, name: &str, bit: usize) -> bool {
        self.parameters.get(name).is_some_and(|value| value.bytes().nth_back(bit) == Some(b'1'))
    }
}

impl<'de> Deserialize<'de> for Net {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NetVisitor)
    }
}

struct NetVisitor;

impl Visitor<'_> for NetVisitor {
    type Value = Net;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("the number of a net, or a constant")
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Net, E> {
        Ok(Net::Numbered(number))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Net, E> {
        Ok(if matches!(text, "0" | "1") { Net::Constant(text == "1") } else { Net::Undefined })
    }
}
