//! `bisat plugins`: the reference of all options, made from their declarations.

use std::fmt;

use bisat_core::config::{OptionSpec, PluginSpec};
use bisat_core::{Config, Registry};

use super::console::{self, Outcome};

/// The arguments of `bisat plugins`.
#[derive(clap::Args)]
pub struct Args {
    /// Print Markdown tables
    #[arg(long)]
    markdown: bool,
}

struct Listing<'a>(&'a Registry);

impl fmt::Display for Listing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Strategies: when to simplify, and at which level (--set strategy=NAME)")?;
        self.0.strategies().try_for_each(|plugin| write_plugin(f, plugin))?;
        writeln!(f, "\nTechniques: what to simplify (--set techniques=NAME,NAME)")?;
        self.0.techniques().try_for_each(|plugin| write_plugin(f, plugin))?;
        let config = Config::new(self.0);
        writeln!(f, "\nOptions of the search (--set search.OPTION=VALUE)\n")?;
        write_options(f, config.search_options())?;
        writeln!(f, "\nGeneral options (--set OPTION=VALUE)\n")?;
        write_options(f, config.general_options())
    }
}

fn write_plugin(f: &mut fmt::Formatter<'_>, plugin: PluginSpec<'_>) -> fmt::Result {
    writeln!(f, "\n  {}: {}", plugin.name, plugin.description)?;
    write_options(f, plugin.options)
}

fn write_options(f: &mut fmt::Formatter<'_>, options: &[OptionSpec]) -> fmt::Result {
    options.iter().try_for_each(|OptionSpec { name, default, domain, description, .. }| {
        writeln!(f, "    {name} = {default}  ({domain})\n        {description}")
    })
}

struct Page<'a>(&'a Registry);

impl fmt::Display for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "# Options\n\nMade by `bisat plugins --markdown`.")?;
        let config = Config::new(self.0);
        writeln!(f, "\n## General\n\nSet with `OPTION=VALUE`.")?;
        write_table(f, config.general_options())?;
        writeln!(f, "\n## Search\n\nSet with `search.OPTION=VALUE`.")?;
        write_table(f, config.search_options())?;
        writeln!(f, "\n## Strategies\n\nSet with `strategy=NAME` and `strategy.OPTION=VALUE`.")?;
        self.0.strategies().try_for_each(|plugin| write_section(f, plugin))?;
        writeln!(f, "\n## Techniques\n\nSet with `techniques=NAME,NAME` and `NAME.OPTION=VALUE`.")?;
        self.0.techniques().try_for_each(|plugin| write_section(f, plugin))
    }
}

fn write_section(f: &mut fmt::Formatter<'_>, plugin: PluginSpec<'_>) -> fmt::Result {
    writeln!(f, "\n### `{}`\n\n{}.", plugin.name, plugin.description)?;
    write_table(f, plugin.options)
}

fn write_table(f: &mut fmt::Formatter<'_>, options: &[OptionSpec]) -> fmt::Result {
    if !options.is_empty() {
        writeln!(f, "\n| Option | Default | Values | Meaning |\n| --- | --- | --- | --- |")?;
    }
    options.iter().try_for_each(|OptionSpec { name, default, domain, description, .. }| {
        writeln!(f, "| `{name}` | {default} | {domain} | {} |", description.replace('|', "\\|"))
    })
}

pub fn run(args: &Args, registry: &Registry) -> Outcome {
    if args.markdown { console::print(Page(registry)) } else { console::print(Listing(registry)) }
}
