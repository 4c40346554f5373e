//! What `check` is to check: a design from Verilog, BTOR2 or AIGER, and the names of its properties.

use std::path::{Path, PathBuf};

use bisat_verilog::map::Names;
use bisat_verilog::{self as verilog, Kind, Sources, Statement};

use crate::check::{Error, Property};
use crate::cli::console::{Failure, remark};
use crate::cli::named::{Named, is_ascii_aiger};
use crate::cli::session::Session;
use crate::design::{self, Design};
use crate::input::Input;

/// How many properties a message lists.
const LISTED: usize = 12;

/// The files, and how to read them.
#[derive(clap::Args)]
pub struct SubjectArgs {
    /// Verilog files (.v, .sv), or one AIGER or BTOR2 model, perhaps compressed; - is standard input
    #[arg(value_name = "MODEL", required = true)]
    pub files: Vec<PathBuf>,
    /// Take names from a map that Yosys wrote for an AIGER model: .aim or .ywa (may be repeated)
    #[arg(long, value_name = "FILE")]
    map: Vec<PathBuf>,
    #[command(flatten)]
    verilog: VerilogArgs,
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Verilog options")]
struct VerilogArgs {
    /// The top module
    #[arg(long, value_name = "MODULE")]
    top: Option<String>,
    /// Define a macro; FORMAL always is (may be repeated)
    #[arg(short = 'D', long, value_name = "NAME[=TEXT]")]
    define: Vec<String>,
    /// Look for included files in this folder too (may be repeated)
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,
    /// Set a parameter of the top module (may be repeated)
    #[arg(short = 'P', long, value_name = "NAME=VALUE", requires = "top")]
    param: Vec<String>,
    /// Make the clock a free input even if there is only one, so that a cycle takes two steps
    #[arg(long)]
    multiclock: bool,
}

pub struct Subject {
    /// The top module, or the file.
    pub name: String,
    pub design: Design,
    /// Of the first properties, or of all if the design is Verilog.
    statements: Vec<Statement>,
    /// Only Verilog has it: the map with which Yosys replays a witness.
    pub replay_map: Option<String>,
}

impl SubjectArgs {
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().chain(&self.map).map(PathBuf::as_path)
    }

    /// `None` if the run was stopped while Yosys was reading the design.
    pub fn load(&self, session: &Session) -> Result<Option<Subject>, Failure> {
        let other = self.files.iter().find(|file| !verilog::is_source(file));
        match other {
            None if self.map.is_empty() => self.compile(session),
            None => Err(Failure::new("--map is for an AIGER model, and Verilog needs none")),
            Some(model) if self.files.len() == 1 && self.verilog == VerilogArgs::default() => {
                self.read(model, session).map(Some)
            }
            Some(model) => Err(Failure::new(format_args!(
                "{}: several files, and the Verilog options, need names that end in .v or .sv",
                model.display()
            ))),
        }
    }

    fn compile(&self, session: &Session) -> Result<Option<Subject>, Failure> {
        let (mut sources, args) = (Sources::default(), &self.verilog);
        (sources.files, sources.top) = (self.files.clone(), args.top.clone());
        (sources.defines, sources.parameters) = (args.define.clone(), args.param.clone());
        (sources.include_folders, sources.multiclock) = (args.include.clone(), args.multiclock);
        let compiled = match verilog::compile(&sources, &|| session.interrupter().is_set()) {
            Err(verilog::Error::Stopped) => return Ok(None),
            compiled => compiled?,
        };
        compiled.warnings.iter().for_each(|it| session.warn(format_args!("Yosys: {it}")));
        let top = args.top.is_none().then(|| format!("the top module is {}", compiled.top));
        for note in top.iter().chain(&compiled.note).filter(|_| !session.is_quiet()) {
            remark(format_args!("bisat: note: {note}"));
        }
        let verilog::Compiled { top: name, design, statements, map, .. } = compiled;
        Ok(Some(Subject { name, design, statements, replay_map: Some(map) }))
    }

    fn read(&self, file: &Path, session: &Session) -> Result<Subject, Failure> {
        let input = Input::open(file)?;
        let (name, mut names) = (input.name().to_owned(), Names::default());
        let mut design = design::read(input)?;
        if design.is_btor2() && !self.map.is_empty() {
            return Err(Failure::new(format!("{name}: --map is for AIGER, and this is BTOR2")));
        }
        for map in &self.map {
            if !names.read(map, design.model())? {
                session
                    .warn(format_args!("{}: the map is empty, and names nothing", map.display()));
            }
        }
        if let wires @ [_, ..] = &names.wires()[..] {
            design = design.with_wires(wires.into());
        }
        Ok(Subject { name, design, statements: names.statements().into(), replay_map: None })
    }
}

impl Subject {
    pub fn is_verilog(&self) -> bool {
        self.replay_map.is_some()
    }

    pub fn statement(&self, property: Property) -> Option<&Statement> {
        self.statements.get(match property {
            Property::Justice(index) => self.design.model().bad().len() + index,
            Property::Bad(index) => index,
            _ => return None,
        })
    }

    pub fn is_cover(&self, property: Property) -> bool {
        self.statement(property).is_some_and(|statement| statement.kind == Kind::Cover)
    }

    pub fn name_of(&self, property: Property) -> Option<&str> {
        self.statement(property).map(|it| &*it.name).or(property.name(self.design.model()))
    }

    /// The properties that the user has named, or else all.
    pub fn select(&self, wanted: &[String]) -> Result<Vec<Property>, Failure> {
        let found = wanted.iter().map(|wanted| self.find(wanted));
        let found = found.collect::<Result<Vec<_>, _>>()?.concat();
        Property::select(self.design.model(), &found).map_err(|why| self.refusal(why))
    }

    pub fn write_aiger(&self, path: &Path) -> std::io::Result<()> {
        let is_ascii = is_ascii_aiger(path);
        Named::create(Some(path), |file| self.design.model().write(file, is_ascii)).map(drop)
    }

    fn find(&self, wanted: &str) -> Result<Vec<Property>, Failure> {
        let model = self.design.model();
        let named = Property::all(model).zip(&self.statements);
        let found: Vec<_> = named.filter(|(_, it)| it.is_called(wanted)).map(|it| it.0).collect();
        if !found.is_empty() {
            return Ok(found);
        }
        Property::find(model, wanted).map_err(|why| match why {
            Error::UnknownProperty { .. } if !self.statements.is_empty() => {
                let names: Vec<_> =
                    self.statements.iter().take(LISTED).map(|it| &*it.name).collect();
                let more = if self.statements.len() > LISTED { ", and more" } else { "" };
                self.refusal(format!(
                    "no property is `{wanted}`; there are {}{more}",
                    names.join(", ")
                ))
            }
            why => self.refusal(why),
        })
    }

    fn refusal(&self, why: impl std::fmt::Display) -> Failure {
        Failure::new(format_args!("{}: {why}", self.name))
    }
}
