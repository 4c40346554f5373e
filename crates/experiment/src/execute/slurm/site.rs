//! What to ask `sbatch` for: the user's options, the resources of a run, and arrays of a size that
//! the site takes.

use std::num::NonZeroUsize;

use super::spool::Array;
use crate::error::Error;
use crate::store::Limits;

/// Options that the executor relies on having to itself. `sbatch` takes any abbreviation of them.
const RESERVED: [&str; 9] =
    ["array", "job-name", "chdir", "output", "clusters", "wait", "wrap", "test-only", "quiet"];

/// Slurm's limits lie beyond ours by this much, so that a run ends as a row and not as a lost task.
const SPARE_MINUTES: u64 = 5;
const SPARE_MEGABYTES: u64 = 256;

#[derive(Debug)]
pub struct Site {
    options: Vec<String>,
    max_array_size: Option<NonZeroUsize>,
}

impl Site {
    /// Arrays will be no larger than `max_array_size`, nor than the site allows.
    pub fn new(max_array_size: Option<NonZeroUsize>) -> Self {
        Self { options: Vec::new(), max_array_size }
    }

    /// Passes an option on to `sbatch`. Of two that conflict, `sbatch` takes the later.
    pub fn pass(&mut self, option: &str) -> Result<(), String> {
        let name = option.strip_prefix("--").and_then(|rest| rest.split('=').next());
        match name.filter(|name| !name.is_empty() && !name.contains(char::is_whitespace)) {
            None => Err(format!("write the sbatch option {option:?} as --NAME or --NAME=VALUE")),
            Some(name) => match RESERVED.iter().find(|full| full.starts_with(name)) {
                Some(&full) => {
                    let short =
                        if full == name { String::new() } else { format!(", short for --{full},") };
                    Err(format!(
                        "the sbatch option --{name}{short} cannot be used with an experiment"
                    ))
                }
                None => {
                    self.options.push(option.to_owned());
                    Ok(())
                }
            },
        }
    }

    /// Reads the output of `scontrol show config`. Indices must stay below `MaxArraySize`, and
    /// `max_array_tasks` may limit their number further.
    pub(super) fn array_size(&self, configuration: &str) -> Result<usize, Error> {
        let settings = configuration.lines().filter_map(|line| line.split_once('='));
        let limits = settings.filter_map(|(name, value)| match name.trim() {
            "MaxArraySize" => value.trim().parse().ok(),
            "SchedulerParameters" => (value.split(','))
                .find_map(|it| it.trim().strip_prefix("max_array_tasks=")?.parse().ok()),
            _ => None,
        });
        match limits.chain(self.max_array_size.map(usize::from)).min() {
            Some(0) => Err(Error::Executor("this cluster has job arrays switched off".to_owned())),
            Some(size) => Ok(size),
            None => Err(Error::Executor(
                "`scontrol` shows no MaxArraySize; set `max_array_size` under [slurm]".to_owned(),
            )),
        }
    }

    /// At most `width` tasks will run at once, and none before the job `after` has ended.
    pub(super) fn arguments(
        &self,
        array: &Array,
        limits: Limits,
        width: Option<usize>,
        after: Option<u64>,
    ) -> Vec<String> {
        let minutes = (limits.seconds / 60.0).ceil() as u64 + SPARE_MINUTES;
        let mut options = vec!["--ntasks=1".to_owned(), format!("--time={minutes}")];
        // `--mem`, `--mem-per-cpu` and `--mem-per-gpu` exclude each other.
        if !self.options.iter().any(|option| option.starts_with("--mem-per-")) {
            let with_spare = limits.memory_mb.map(|limit| limit + limit / 10 + SPARE_MEGABYTES);
            options.extend(with_spare.map(|megabytes| format!("--mem={megabytes}M")));
        }
        options.extend(self.options.iter().cloned());
        options.extend(after.map(|job| format!("--dependency=afterany:{job}")));
        let throttle = width.map(|width| format!("%{width}")).unwrap_or_default();
        options.push(format!("--array=0-{}{throttle}", array.size - 1));
        options.push(format!("--job-name={}", array.name));
        let folder = array.script.parent().unwrap_or(&array.script).to_string_lossy();
        options.push(format!("--chdir={folder}"));
        options.extend([format!("--output={}", log_pattern(&folder)), "--open-mode=append".into()]);
        options
    }
}

/// Refuses an environment in which `sbatch` would submit where `squeue` and `scancel` do not look.
/// All of Slurm's commands follow `SLURM_CLUSTERS`, but only `sbatch` follows `SBATCH_CLUSTERS`.
pub(super) fn check_cluster(variable: impl Fn(&str) -> Option<String>) -> Result<(), Error> {
    let [sbatch, all] = ["SBATCH_CLUSTERS", "SLURM_CLUSTERS"]
        .map(|name| variable(name).filter(|value| !value.is_empty()));
    let cause = if sbatch.is_some() && sbatch != all {
        "SBATCH_CLUSTERS cannot be used with an experiment; unset it, or name that one cluster in \
         SLURM_CLUSTERS too"
    } else if all.is_some_and(|names| names.contains(',') || names == "all") {
        "an experiment runs on one cluster, and SLURM_CLUSTERS names several"
    } else {
        return Ok(());
    };
    Err(Error::Executor(cause.to_owned()))
}

/// Slurm expands `%` anywhere in the path of a log, even in the working directory of a relative one.
/// A backslash turns all expansion off, so below one the tasks share a log.
fn log_pattern(folder: &str) -> String {
    if folder.contains('\\') {
        format!("{}/tasks.log", folder.replace('\\', "\\\\"))
    } else {
        format!("{}/%A_%a.log", folder.replace('%', "%%"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_smallest_limit_sizes_the_arrays() {
        let size = |own, text| Site::new(NonZeroUsize::new(own)).array_size(text).ok();
        let plain = "MaxArraySize            = 1001\nSchedulerParameters     = (null)\n";
        let fewer = "MaxArraySize = 100001\nSchedulerParameters = defer,max_array_tasks=500\n";
        assert_eq!(size(0, plain), Some(1001));
        assert_eq!(size(0, fewer), Some(500));
        assert_eq!(size(40, plain), Some(40));
        assert_eq!(size(5000, plain), Some(1001));
        assert_eq!(size(0, "MaxArraySize = 0"), None);
    }

    #[test]
    fn a_reserved_option_is_refused_under_any_of_its_spellings() {
        let passes = |option| Site::new(None).pass(option).is_ok();
        for option in ["--cluster=a", "--clusters=a", "--arr=1", "--job=n", "--test", "--wr=x"] {
            assert!(!passes(option), "{option}");
        }
        for option in ["--cluster-constraint=a", "--wait-all-nodes=1", "--qos=a", "--part=a"] {
            assert!(passes(option), "{option}");
        }
    }

    #[test]
    fn all_commands_must_speak_to_the_same_cluster() {
        let passes = |sbatch: &str, all: &str| {
            check_cluster(|name| Some(if name == "SBATCH_CLUSTERS" { sbatch } else { all }.into()))
                .is_ok()
        };
        assert!(passes("", "") && passes("", "a") && passes("a", "a"));
        assert!(!passes("a", "") && !passes("a", "b") && !passes("", "a,b") && !passes("", "all"));
    }

    #[test]
    fn the_users_options_follow_the_defaults_they_override() {
        let mut site = Site::new(None);
        site.pass("--time=2:00:00").unwrap();
        site.pass("--mem-per-cpu=4G").unwrap();
        let array =
            Array { number: 0, name: "n".into(), size: 10, script: "/5%/array-0.sh".into() };
        let limits = Limits { seconds: 3600.0, memory_mb: Some(1000), ..Limits::default() };
        let arguments = site.arguments(&array, limits, Some(4), Some(7)).join(" ");
        let expected = "--ntasks=1 --time=65 --time=2:00:00 --mem-per-cpu=4G \
            --dependency=afterany:7 --array=0-9%4 --job-name=n --chdir=/5% \
            --output=/5%%/%A_%a.log --open-mode=append";
        assert_eq!(arguments, expected);
        assert_eq!(log_pattern(r"/a\%j"), r"/a\\%j/tasks.log");
    }
}
