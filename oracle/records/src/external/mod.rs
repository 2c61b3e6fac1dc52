//! An implementation in another process. docs/external.md has the protocol.

mod child;
mod reply;

use std::process::{Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use semoracle_engine::peer::{Peer, Reply};
use semoracle_engine::verdict::Failure;

use crate::input::BadInput;
use child::{Child, Fault};

const FORMAT: u32 = 1;

/// The very first answer may take this many times the timeout, as a runtime has to start.
const FIRST_PATIENCE: u32 = 5;

/// Shrinking a hang waits out the timeout again and again, so it gets this many of them.
const TIMEOUTS_PER_SHRINK: u32 = 10;
const LEAST_SHRINK_TIME: Duration = Duration::from_secs(5);

/// The children of one command. Each thread that asks gets one to itself.
pub struct External {
    command: String,
    timeout: Duration,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    idle: Vec<Child>,
    /// The longest that a new child has taken to give an answer.
    start_time: Option<Duration>,
    has_failed: bool,
    refusal: Option<String>,
}

impl External {
    pub fn new(command: &str, timeout: Duration) -> Result<External, BadInput> {
        if timeout.is_zero() || command.trim().is_empty() {
            return Err(BadInput::new("--external needs a command, and a --timeout above 0"));
        }
        let parsed = Command::new("sh").args(["-n", "-c", command]).stdin(Stdio::null()).output();
        let parsed = parsed.map_err(|error| cannot_start(command, &error.to_string()))?;
        if !parsed.status.success() {
            return Err(cannot_start(command, &String::from_utf8_lossy(&parsed.stderr)));
        }
        let timeout = timeout.min(Duration::from_secs(1 << 24));
        Ok(External { command: command.to_owned(), timeout, state: Mutex::default() })
    }

    /// Fails if the command turned out not to start. The failures so far then mean nothing.
    pub fn has_started(&self) -> Result<(), BadInput> {
        self.state().refusal.as_ref().map_or(Ok(()), |why| Err(cannot_start(&self.command, why)))
    }

    /// When to stop shrinking a failure that was found just now.
    pub fn shrink_deadline(&self) -> Instant {
        Instant::now() + (self.timeout * TIMEOUTS_PER_SHRINK).max(LEAST_SHRINK_TIME)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A child, and how long it may take over its next answer.
    fn hire(&self) -> Result<(Child, Duration), Failure> {
        let mut state = self.state();
        if let Some(child) = state.idle.pop() {
            return Ok((child, self.timeout));
        }
        let patience = match state.start_time {
            Some(time) => self.timeout + 2 * time,
            None if state.has_failed => self.timeout,
            None => self.timeout * FIRST_PATIENCE,
        };
        Child::start(&self.command).map(|child| (child, patience)).map_err(|error| {
            state.refusal = Some(error.to_string());
            Failure::new("the child does not start")
        })
    }

    fn dismiss(&self, child: Child, fault: Fault) -> Failure {
        let remains = child.end();
        let mut state = self.state();
        // These are the shell's statuses for a command that is missing or not executable.
        if state.start_time.is_none()
            && matches!(remains.status.and_then(|s| s.code()), Some(126 | 127))
        {
            state.refusal = Some(remains.stderr.clone());
        }
        state.has_failed = true;
        let failure = match fault {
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
        if remains.stderr.is_empty() { failure } else { failure.with("stderr", remains.stderr) }
    }
}

impl Peer for External {
    fn ask(&self, request: &str) -> Result<Reply, Failure> {
        let (mut child, patience) = self.hire()?;
        let started = Instant::now();
        let id = child.next_id();
        let line = format!("{{\"format\":{FORMAT},\"id\":{id},{request}}}\n");
        let answer = child.exchange(line.as_bytes(), started + patience);
        match answer.and_then(|line| reply::parse(&line, id)) {
            Ok(reply) => {
                let mut state = self.state();
                if id == 1 {
                    state.start_time = state.start_time.max(Some(started.elapsed()));
                }
                state.idle.push(child);
                Ok(reply)
            }
            Err(fault) => Err(self.dismiss(child, fault)),
        }
    }
}

fn cannot_start(command: &str, why: &str) -> BadInput {
    BadInput::new(format!("cannot start `{command}`: {}", why.trim()))
}

/// What a child wrote, made safe for a terminal.
fn printable(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes);
    let is_unsafe = |c: char| c.is_control() && c != '\n' && c != '\t';
    anstream::adapter::strip_str(&text).to_string().trim().replace(is_unsafe, "\u{FFFD}")
}
