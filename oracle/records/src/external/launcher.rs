//! Starting children of one command, asking one, and naming what goes wrong with that.

use std::process::{Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use semoracle_engine::peer::Request;
use semoracle_engine::verdict::Failure;

use super::child::{Child, Fault};
use super::reply::{self, Answer};
use crate::input::BadInput;
use crate::interrupt;

const FORMAT: u32 = 1;

/// The very first answer may take this many times the timeout, as a runtime has to start.
const FIRST_PATIENCE: u32 = 5;

/// The shell's statuses for a command that is not executable, or missing.
const CANNOT_RUN: [i32; 2] = [126, 127];

pub struct Launcher {
    command: String,
    pub timeout: Duration,
    experience: Mutex<Experience>,
}

#[derive(Default)]
struct Experience {
    /// The longest that a new child has taken to give an answer.
    start_time: Option<Duration>,
    has_timed_out: bool,
    /// Why the command does not start.
    refusal: Option<String>,
}

/// Why there is no answer. The child is gone in either case.
pub enum Trouble {
    /// A signal or the deadline came, which says nothing about the child.
    Stopped,
    Failed(Failure),
}

impl Launcher {
    pub fn new(command: &str, timeout: Duration) -> Result<Launcher, BadInput> {
        if timeout.is_zero() || command.trim().is_empty() {
            return Err(BadInput::new("--external needs a command, and a --timeout above 0"));
        }
        let parsed = Command::new("sh").args(["-n", "-c", command]).stdin(Stdio::null()).output();
        let parsed = parsed.map_err(|error| cannot_start(command, &error.to_string()))?;
        if !parsed.status.success() {
            return Err(cannot_start(command, &String::from_utf8_lossy(&parsed.stderr)));
        }
        let timeout = timeout.min(Duration::from_secs(1 << 24));
        Ok(Launcher { command: command.to_owned(), timeout, experience: Mutex::default() })
    }

    pub fn has_started(&self) -> Result<(), BadInput> {
        match &self.experience().refusal {
            Some(why) => Err(cannot_start(&self.command, why)),
            None => Ok(()),
        }
    }

    fn experience(&self) -> MutexGuard<'_, Experience> {
        self.experience.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn start(&self) -> Result<Child, Failure> {
        Child::start(&self.command).map_err(|error| {
            self.experience().refusal = Some(error.to_string());
            Failure::new("the child does not start")
        })
    }

    /// Gives the child back with its answer.
    pub fn ask(
        &self,
        mut child: Child,
        request: &Request,
        deadline: Option<Instant>,
    ) -> Result<(Child, Answer), Trouble> {
        let id = child.next_id();
        let patience = if id == 1 { self.patience_at_start() } else { self.timeout };
        let line = format!("{{\"format\":{FORMAT},\"id\":{id},{}}}\n", request.members);
        let answered = child.exchange(line.as_bytes(), patience, deadline);
        match answered.and_then(|(line, time)| Ok((reply::parse(&line, id)?, time))) {
            Ok((answer, time)) => {
                if id == 1 {
                    let mut experience = self.experience();
                    experience.start_time = experience.start_time.max(Some(time));
                }
                Ok((child, answer))
            }
            Err(fault) => Err(self.dismiss(child, fault)),
        }
    }

    fn patience_at_start(&self) -> Duration {
        let experience = self.experience();
        match experience.start_time {
            Some(time) => self.timeout + 2 * time,
            None if experience.has_timed_out => self.timeout,
            None => self.timeout * FIRST_PATIENCE,
        }
    }

    fn dismiss(&self, child: Child, fault: Fault) -> Trouble {
        let remains = child.end();
        // The signal that stops this process may have come to the child too.
        if interrupt::is_requested() {
            return Trouble::Stopped;
        }
        let has_timed_out = matches!(fault, Fault::Hang | Fault::Deaf);
        let failure = match fault {
            Fault::Stopped => return Trouble::Stopped,
            Fault::Crash => {
                let status =
                    remains.status.map_or("unknown".to_owned(), |status| status.to_string());
                Failure::new("the child crashes").with("ending", status)
            }
            Fault::Hang => Failure::new("the child hangs"),
            Fault::Deaf => Failure::new("the child never reads"),
            Fault::Flood => Failure::new("the child floods its output"),
            Fault::Garbage(line, why) => {
                Failure::new("the child prints garbage").with("stdout", line).with("fault", why)
            }
            Fault::WrongId(line, id) => {
                Failure::new("the child answers the wrong id").with("stdout", line).with("id", id)
            }
        };
        let mut experience = self.experience();
        let code = remains.status.and_then(|status| status.code());
        if experience.start_time.is_none() && code.is_some_and(|code| CANNOT_RUN.contains(&code)) {
            experience.refusal = Some(remains.stderr.clone());
        }
        experience.has_timed_out |= has_timed_out;
        Trouble::Failed(match remains.stderr.is_empty() {
            true => failure,
            false => failure.with("stderr", remains.stderr),
        })
    }
}

fn cannot_start(command: &str, why: &str) -> BadInput {
    BadInput::new(format!("cannot start `{command}`: {}", why.trim()))
}
