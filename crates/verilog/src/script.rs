//! What Yosys is told to do.

use crate::cells;
use crate::clocking::Clocking;
use crate::error::Error;
use crate::sources::{Sources, is_system_verilog};
use crate::yosys::Workspace;

/// The sources after the preprocessor.
pub const TEXT: &str = "text";
/// The list of the modules that the top module uses.
pub const MODULES: &str = "modules";
/// What Yosys's `check` finds.
pub const PROBLEMS: &str = "problems";
/// The netlist with its clocks.
pub const FLAT: &str = "flat.json";
/// The netlist whose registers change in every step.
pub const LOWERED: &str = "lowered.json";
const FLAT_RTLIL: &str = "flat.il";

/// Reads the sources and chooses the top module. What the user has typed reaches Yosys in files of
/// Verilog, never as part of a command.
pub fn read(sources: &Sources, work: &mut Workspace) -> Result<String, Error> {
    let mut macros = String::new();
    for define in &sources.defines {
        let (name, text) = setting(define, "a macro")?;
        macros += &format!("`define {name} {}\n", text.unwrap_or("1"));
    }
    let mut script = format!("read_verilog {}\n", work.write("-D", macros)?);
    for folder in &sources.include_folders {
        script += &format!("verilog_defaults -add -I{}\n", work.folder(folder)?);
    }
    // Yosys can only choose the top among modules that it has elaborated.
    let options = if sources.top.is_some() { "-formal -ppdump -defer" } else { "-formal -ppdump" };
    for file in &sources.files {
        let language = if is_system_verilog(file) { "-sv" } else { "" };
        let (text, file) = (work.path(TEXT), work.source(file)?);
        script += &format!("tee -a {text} read_verilog {options} {language} {file}\n");
    }
    Ok(script + &choose_top(sources, work)?)
}

fn choose_top(sources: &Sources, work: &mut Workspace) -> Result<String, Error> {
    let Some(top) = &sources.top else {
        return match sources.parameters.is_empty() {
            true => Ok("hierarchy -check -auto-top\n".into()),
            false => Err(Error::Refused("parameters need the name of the top module".into())),
        };
    };
    let top = identifier(top, "a module")?;
    if sources.parameters.is_empty() {
        return Ok(format!("hierarchy -check -top {top}\n"));
    }
    // An instance sets them, since Yosys's `-chparam` loses the sign of a value and takes no string.
    let mut values = Vec::new();
    for parameter in &sources.parameters {
        let (name, value) = setting(parameter, "a parameter")?;
        let missing = || Error::Refused(format!("the parameter `{name}` needs `=` and a value"));
        values.push(format!(".{name}({})", value.filter(|it| !it.is_empty()).ok_or_else(missing)?));
    }
    let wrapper = format!("module bisat_top; {top} #({}) top(); endmodule\n", values.join(", "));
    Ok(format!(
        "read_verilog -sv {}
         hierarchy -check -top bisat_top
         delete bisat_top
         hierarchy -auto-top\n",
        work.write("--param", wrapper)?
    ))
}

pub fn flatten(work: &Workspace) -> String {
    let [modules, problems, json, rtlil] =
        [MODULES, PROBLEMS, FLAT, FLAT_RTLIL].map(|name| work.path(name));
    format!(
        "tee -o {modules} ls
         setattr -unset keep_hierarchy
         setattr -mod -unset keep_hierarchy
         proc -noopt
         delete t:$print
         # No statement is to be merged with another, or to get the place of its instance.
         setattr -set keep 1 t:$assert t:$cover t:$live t:$check
         setattr -unset src t:* t:$* %d t:$paramod* %u
         flatten
         delete -output i:*
         # Yosys shorts the drivers of a wire, so look for those with two before they are optimised.
         design -push-copy
         insbuf
         tee -o {problems} check
         design -pop
         prep -auto-top -memx
         write_json {json}
         write_rtlil {rtlil}\n"
    )
}

pub fn lower(work: &Workspace, clocking: &Clocking) -> String {
    let registers = match clocking {
        Clocking::Cycles { .. } => "memory_map -formal; async2sync",
        Clocking::Edges { .. } => "clk2fflogic; memory_map -formal",
    };
    let known: String = cells::KNOWN.split_whitespace().map(|it| format!(" t:{it} %d")).collect();
    let [rtlil, json] = [FLAT_RTLIL, LOWERED].map(|name| work.path(name));
    format!(
        "read_rtlil {rtlil}
         # The waveform is to have the wires that are left.
         setattr -set keep 1 w:* w:$* %d
         {registers}
         chformal -assume -early
         dffunmap
         # A word may depend on itself although none of its bits does.
         scc -select; techmap; select -clear
         techmap t:*{known}
         opt_clean
         write_json {json}\n"
    )
}

/// Takes `NAME=TEXT` apart.
fn setting<'a>(text: &'a str, what: &str) -> Result<(&'a str, Option<&'a str>), Error> {
    if text.contains(char::is_control) {
        return Err(Error::Refused(format!("{what} must be one line, not {text:?}")));
    }
    let (name, value) = text.split_once('=').map_or((text, None), |(name, it)| (name, Some(it)));
    Ok((identifier(name, what)?, value))
}

fn identifier<'a>(name: &'a str, what: &str) -> Result<&'a str, Error> {
    let is_letter = |letter: char| letter.is_ascii_alphabetic() || letter == '_';
    let may_follow = |letter: char| is_letter(letter) || letter.is_ascii_digit() || letter == '$';
    let is_name = name.starts_with(is_letter) && name.chars().all(may_follow);
    is_name.then_some(name).ok_or_else(|| Error::Refused(format!("{name:?} cannot name {what}")))
}
