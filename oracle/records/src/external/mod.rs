//! An implementation in another process. docs/external.md has the protocol.
//!
//! A failure is believed only once a new child shows it too: on that program alone, or after the
//! programs that the first child had been given. So a signal or a stall never makes a finding.

mod child;
mod launcher;
mod reply;
pub mod request;
pub mod sequence;

use std::collections::{BTreeSet, HashSet};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use semoracle_engine::claim::{ClaimInfo, Standing};
use semoracle_engine::peer::{Compared, Judge, Peer, Request};
use semoracle_engine::search::{Counts, Strategy};
use semoracle_engine::verdict::{Failure, Pass, Verdict};
use serde::Serialize;

use crate::input::BadInput;
use crate::interrupt;
use child::Child;
pub(crate) use child::kill_all_children;
use launcher::{Launcher, Trouble};

/// Shrinking a hang waits out the timeout again and again, so it gets this many of them.
const TIMEOUTS_PER_SHRINK: u32 = 10;
const LEAST_SHRINK_TIME: Duration = Duration::from_secs(5);

/// A child is replaced once it has had this many bytes of requests, as all of them are kept.
pub const HISTORY_BYTES: usize = 32 << 20;

/// How many keys outside the protocol are remembered for the warning.
const MOST_UNKNOWN_KEYS: usize = 8;

/// The children of one command. Each thread that asks gets one to itself.
pub struct External {
    launcher: Launcher,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    idle: Vec<Worker>,
    deadline: Option<Instant>,
    /// Kinds of failure that a new child has shown again.
    confirmed: HashSet<String>,
    /// Kinds of failure that are on record, so that one more need not be confirmed.
    recorded: HashSet<String>,
    exchanges: Exchanges,
}

/// A child, and the requests that it has answered.
struct Worker {
    child: Child,
    history: Vec<Request>,
    bytes: usize,
}

/// What the answers so far came to.
#[derive(Clone, Default, Serialize)]
pub struct Exchanges {
    #[serde(skip)]
    pub asked: u64,
    /// The answers that could have shown a disagreement.
    #[serde(skip)]
    pub judged: u64,
    pub values_compared: u64,
    pub outputs_compared: u64,
    pub unknown_keys: BTreeSet<String>,
    /// Crashes, hangs and the like that a new child did not show again.
    pub unconfirmed_faults: u64,
    /// Wrong answers that a new child did not give again.
    pub unconfirmed_answers: u64,
}

impl Exchanges {
    /// How a run over given programs stands, if none failed. Unless they are `of_one_calculus`, the
    /// implementation is right to give up on most.
    pub fn standing(&self, of_one_calculus: bool) -> Standing {
        let claim = ClaimInfo {
            is_fixed: true,
            is_external: of_one_calculus,
            ..ClaimInfo::new(String::new())
        };
        let counts = Counts {
            cases: self.asked,
            nontrivial: self.judged,
            discarded: self.asked.saturating_sub(self.judged),
            ..Counts::default()
        };
        self.temper(claim.standing(&counts, Strategy::Random))
    }

    /// A run does not pass if it was interrupted, or if it saw a wrong answer, even just once.
    pub fn temper(&self, standing: Standing) -> Standing {
        let is_in_doubt = self.unconfirmed_answers > 0 || interrupt::is_requested();
        if standing == Standing::Holds && is_in_doubt { Standing::Inconclusive } else { standing }
    }
}

impl External {
    pub fn new(command: &str, timeout: Duration) -> Result<External, BadInput> {
        let launcher = Launcher::new(command, timeout)?;
        interrupt::catch();
        Ok(External { launcher, state: Mutex::default() })
    }

    /// Fails if the command turned out not to start. The failures so far then mean nothing.
    pub fn has_started(&self) -> Result<(), BadInput> {
        self.launcher.has_started()
    }

    /// How long to shrink a failure, unless the user says otherwise.
    pub fn shrink_time(&self) -> Duration {
        (self.launcher.timeout * TIMEOUTS_PER_SHRINK).max(LEAST_SHRINK_TIME)
    }

    /// From `deadline` on, no answer is waited for, except to confirm a failure.
    pub fn stop_at(&self, deadline: Option<Instant>) {
        self.state().deadline = deadline;
    }

    /// Says which kinds of failure the search to come passes over.
    pub fn pass_over(&self, kinds: &[String]) {
        self.state().recorded = kinds.iter().cloned().collect();
    }

    pub fn exchanges(&self) -> Exchanges {
        self.state().exchanges.clone()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Tries a failure on new children. `history` is what the child that failed had answered.
    fn confirm(
        &self,
        first: Failed,
        history: &[Request],
        request: &Request,
        judge: Judge<'_>,
    ) -> Verdict {
        let Failed { failure, is_fault } = first;
        // A new child that fails in a known way needs no second opinion, which a hang makes slow.
        if history.is_empty() && self.state().confirmed.contains(failure.kind()) {
            return Err(failure);
        }
        if let Err(again) = self.test_after(&[], request, judge) {
            self.state().confirmed.insert(again.kind().to_owned());
            return Err(again);
        }
        if !history.is_empty() {
            self.test_after(history, request, judge)?;
        }
        if !interrupt::is_requested() {
            let exchanges = &mut self.state().exchanges;
            exchanges.unconfirmed_faults += u64::from(is_fault);
            exchanges.unconfirmed_answers += u64::from(!is_fault);
        }
        Ok(Pass::Discarded)
    }

    /// Gives a new child the `earlier` requests, and judges its answer to the next.
    fn test_after(&self, earlier: &[Request], request: &Request, judge: Judge<'_>) -> Verdict {
        let Ok(mut child) = self.launcher.start() else { return Ok(Pass::Discarded) };
        for request in earlier {
            match self.launcher.ask(child, request, None) {
                Ok((same, _)) => child = same,
                Err(_) => return Ok(Pass::Discarded),
            }
        }
        let verdict = match self.launcher.ask(child, request, None) {
            Ok((child, answer)) => {
                child.end();
                judge(&answer.reply)
            }
            Err(Trouble::Stopped) => Ok(Pass::Discarded),
            Err(Trouble::Failed(failure)) => Err(failure),
        };
        let programs = || earlier.iter().map(|request| request.program.clone()).collect();
        verdict.map_err(|failure| failure.after(programs()))
    }
}

/// A failure that is not confirmed yet.
struct Failed {
    failure: Failure,
    /// Whether the child misbehaved, and did not just give a wrong answer.
    is_fault: bool,
}

impl Peer for External {
    fn test(&self, request: &Request, judge: Judge<'_>) -> Verdict {
        let (idle, deadline) = {
            let mut state = self.state();
            state.exchanges.asked += 1;
            (state.idle.pop(), state.deadline)
        };
        let Worker { child, mut history, bytes } = match idle {
            Some(worker) => worker,
            None => Worker { child: self.launcher.start()?, history: Vec::new(), bytes: 0 },
        };
        let is_recorded = |failure: &Failure| self.state().recorded.contains(failure.kind());
        let (child, answer) = match self.launcher.ask(child, request, deadline) {
            Ok(answered) => answered,
            Err(Trouble::Stopped) => return Ok(Pass::Discarded),
            Err(Trouble::Failed(failure)) if is_recorded(&failure) => return Err(failure),
            Err(Trouble::Failed(failure)) if self.has_started().is_err() => return Err(failure),
            Err(Trouble::Failed(failure)) => {
                return self.confirm(Failed { failure, is_fault: true }, &history, request, judge);
            }
        };
        let verdict = match judge(&answer.reply) {
            Err(failure) if !is_recorded(&failure) => {
                child.end();
                return self.confirm(Failed { failure, is_fault: false }, &history, request, judge);
            }
            verdict => verdict,
        };
        history.push(request.clone());
        let bytes = bytes + request.program.len() + request.members.len();
        let worker = Some(Worker { child, history, bytes }).filter(|_| bytes < HISTORY_BYTES);
        let mut state = self.state();
        state.exchanges.judged += u64::from(answer.reply.outcome != "unknown");
        let room = MOST_UNKNOWN_KEYS.saturating_sub(state.exchanges.unknown_keys.len());
        state.exchanges.unknown_keys.extend(answer.unknown_keys.into_iter().take(room));
        state.idle.extend(worker);
        verdict
    }

    fn note(&self, compared: Compared) {
        let exchanges = &mut self.state().exchanges;
        match compared {
            Compared::Value => exchanges.values_compared += 1,
            Compared::Output => exchanges.outputs_compared += 1,
        }
    }
}

/// What a child wrote, made safe for a terminal.
fn printable(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes);
    let is_unsafe = |c: char| c.is_control() && c != '\n' && c != '\t';
    anstream::adapter::strip_str(&text).to_string().trim().replace(is_unsafe, "\u{FFFD}")
}
