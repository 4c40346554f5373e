//! `bisat manual`: one manual page for all commands, made from their declarations.

use std::io;

use clap::Command;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::help;

pub fn page(command: Command) -> io::Result<String> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let (man, mut page) = (Man::new(command.clone()), Vec::new());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    Ok(String::from_utf8_lossy(&page).into_owned() + &ending("") + &parts(&command, "")?)
}

/// A section for each command that has no further ones below it.
fn parts(outer: &Command, words: &str) -> io::Result<String> {
    let mut text = String::new();
    for command in outer.get_subcommands().filter(|command| !command.is_hide_set()) {
        let words = format!("{words}{}", command.get_name());
        if command.has_subcommands() {
            text += &parts(command, &format!("{words} "))?;
            continue;
        }
        let (man, mut part) = (Man::new(command.clone()), Vec::new());
        man.render_synopsis_section(&mut part)?;
        man.render_description_section(&mut part)?;
        man.render_options_section(&mut part)?;
        text += &format!(".SH \"BISAT {}\"\n", words.to_uppercase());
        text += &String::from_utf8_lossy(&part).replace("\n.SH ", "\n.SS ");
        text += &ending(&words);
    }
    Ok(text)
}

/// Examples keep their lines.
fn ending(words: &str) -> String {
    let mut roff = Roff::new();
    for paragraph in help::ending(words).unwrap_or_default().split("\n\n") {
        roff.control("PP", []);
        for line in paragraph.lines() {
            let fill = if line.starts_with(' ') { "nf" } else { "fi" };
            roff.control(fill, []).text([roman(line)]);
        }
    }
    roff.control("fi", []).to_roff()
}
