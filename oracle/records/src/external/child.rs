//! One child process, in a process group of its own, spoken to without ever blocking.

use std::collections::HashSet;
use std::io::{self, ErrorKind, PipeReader, PipeWriter, Read, Write};
use std::os::unix::process::CommandExt;
use std::process::{self, ChildStderr, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::{ioctl_fionbio, ioctl_fionread};
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, WaitOptions};

use super::printable;
use crate::interrupt;

/// The most that a child may write for one case: as its answer, after that, and to standard error.
const LONGEST_ANSWER: usize = 1 << 20;
const LONGEST_SURPLUS: usize = 1 << 10;
const MOST_CHATTER: usize = 16 << 20;

/// How much of the end of standard error a report shows.
const STDERR_TAIL: usize = 2 << 10;

/// How long a child gets to end by itself, once its input or output is closed.
const GRACE: Duration = Duration::from_millis(300);

/// A child may die while its own children keep its pipes open, so it is looked at this often.
const GLANCE: Duration = Duration::from_millis(100);

/// Waking an idle core can take longer than an answer does, so a wait starts with this much polling.
const SPIN: Duration = Duration::from_micros(300);

/// The process group of each child that is alive.
static GROUPS: LazyLock<Mutex<HashSet<Pid>>> = LazyLock::new(Mutex::default);

fn groups() -> MutexGuard<'static, HashSet<Pid>> {
    GROUPS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// No child can start until the result is dropped.
pub fn kill_all_children() -> impl Sized {
    let groups = groups();
    for &group in groups.iter() {
        _ = rustix::process::kill_process_group(group, Signal::KILL);
    }
    groups
}

pub enum Fault {
    /// A signal or the deadline came.
    Stopped,
    Crash,
    Hang,
    Deaf,
    Flood,
    Garbage(String, String),
    WrongId(String, u64),
}

pub struct Remains {
    pub status: Option<ExitStatus>,
    pub stderr: String,
}

pub struct Child {
    process: process::Child,
    stdin: Option<PipeWriter>,
    /// The child's end of that pipe. Only there do all systems tell how much is still unread.
    unread_input: PipeReader,
    stdout: ChildStdout,
    stderr: Option<ChildStderr>,
    unread: Vec<u8>,
    stderr_tail: Vec<u8>,
    asked: u64,
    is_reaped: bool,
}

impl Child {
    pub fn start(command: &str) -> io::Result<Child> {
        // Orphans of the group then come to this process, which can wait for them.
        #[cfg(target_os = "linux")]
        rustix::process::set_child_subreaper(Some(rustix::process::getpid()))?;
        let mut shell = Command::new("sh");
        shell.args(["-c", command]).process_group(0);
        let (unread_input, stdin) = io::pipe()?;
        shell.stdin(unread_input.try_clone()?).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut process = {
            let mut groups = groups();
            let process = shell.spawn()?;
            groups.insert(Pid::from_child(&process));
            process
        };
        let child = Child {
            stdin: Some(stdin),
            unread_input,
            stdout: process.stdout.take().ok_or(ErrorKind::BrokenPipe)?,
            stderr: process.stderr.take(),
            process,
            unread: Vec::new(),
            stderr_tail: Vec::new(),
            asked: 0,
            is_reaped: false,
        };
        if let (Some(stdin), Some(stderr)) = (&child.stdin, &child.stderr) {
            ioctl_fionbio(stdin, true)?;
            ioctl_fionbio(stderr, true)?;
        }
        Ok(child)
    }

    pub fn next_id(&mut self) -> u64 {
        self.asked += 1;
        self.asked
    }

    /// Sends `request`, and gives the next line that the child prints, with the time that it took.
    pub fn exchange(
        &mut self,
        mut request: &[u8],
        patience: Duration,
        deadline: Option<Instant>,
    ) -> Result<(Vec<u8>, Duration), Fault> {
        let mut waited = Duration::ZERO;
        let mut last_look = Instant::now();
        let mut chatter = 0;
        let mut scanned = 0;
        loop {
            self.send(&mut request);
            match self.unread[scanned..].iter().position(|&byte| byte == b'\n') {
                Some(end) if self.unread.len() - scanned - end > LONGEST_SURPLUS => {
                    return Err(Fault::Flood);
                }
                Some(end) if request.is_empty() => {
                    let line = self.unread.drain(..=scanned + end).collect();
                    return Ok((line, waited + last_look.elapsed().min(2 * GLANCE)));
                }
                Some(_) => {}
                None => scanned = self.unread.len(),
            }
            if self.unread.len() > LONGEST_ANSWER || chatter > MOST_CHATTER {
                return Err(Fault::Flood);
            }
            if !interrupt::has_time(deadline) {
                return Err(Fault::Stopped);
            }
            // A longer gap means that this process was suspended, and likely the child with it.
            let now = Instant::now();
            waited += (now - last_look).min(2 * GLANCE);
            last_look = now;
            let Some(left) = patience.checked_sub(waited) else {
                let has_read = request.is_empty() && ioctl_fionread(&self.unread_input) == Ok(0);
                return Err(if has_read { Fault::Hang } else { Fault::Deaf });
            };
            let is_spinning = waited < SPIN;
            if is_spinning {
                std::thread::yield_now();
            }
            let time = if is_spinning { Duration::ZERO } else { left.min(GLANCE) };
            let (has_output, has_chatter) = self.wait(!request.is_empty(), time);
            if has_chatter {
                chatter += self.read_stderr();
            }
            let is_gone =
                if has_output { !self.read_stdout() } else { !is_spinning && self.has_exited() };
            if is_gone {
                self.linger();
                return Err(Fault::Crash);
            }
        }
    }

    fn send(&mut self, request: &mut &[u8]) {
        let Some(pipe) = self.stdin.as_mut().filter(|_| !request.is_empty()) else { return };
        match pipe.write(request) {
            Ok(written) => *request = &request[written..],
            Err(error)
                if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {}
            Err(_) => self.stdin = None,
        }
    }

    /// Whether standard output and standard error have something, or have closed.
    fn wait(&self, is_sending: bool, time: Duration) -> (bool, bool) {
        let mut pipes = vec![PollFd::new(&self.stdout, PollFlags::IN)];
        pipes.extend(self.stderr.iter().map(|pipe| PollFd::new(pipe, PollFlags::IN)));
        let stdin = self.stdin.iter().filter(|_| is_sending);
        pipes.extend(stdin.map(|pipe| PollFd::new(pipe, PollFlags::OUT)));
        _ = poll(&mut pipes, Timespec::try_from(time).ok().as_ref());
        let is_ready = |index: usize| !pipes[index].revents().is_empty();
        (is_ready(0), self.stderr.is_some() && is_ready(1))
    }

    /// False at the end of the output.
    fn read_stdout(&mut self) -> bool {
        let mut buffer = [0; 8 << 10];
        let count = self.stdout.read(&mut buffer).unwrap_or(0);
        self.unread.extend(&buffer[..count]);
        count > 0
    }

    fn read_stderr(&mut self) -> usize {
        let mut buffer = [0; 16 << 10];
        let count = match self.stderr.as_mut().map(|pipe| pipe.read(&mut buffer)) {
            Some(Ok(count @ 1..)) => count,
            Some(Err(error)) if error.kind() == ErrorKind::WouldBlock => 0,
            _ => {
                self.stderr = None;
                0
            }
        };
        self.stderr_tail.extend(&buffer[..count]);
        self.stderr_tail.drain(..self.stderr_tail.len().saturating_sub(STDERR_TAIL));
        count
    }

    /// Leaves the child unreaped, so that its id goes on naming its group and no other.
    fn has_exited(&self) -> bool {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        let id = WaitId::Pid(Pid::from_child(&self.process));
        !matches!(rustix::process::waitid(id, options), Ok(None))
    }

    fn linger(&mut self) {
        let deadline = Instant::now() + GRACE;
        while !self.has_exited() && Instant::now() < deadline {
            self.read_stderr();
            std::thread::sleep(Duration::from_millis(1));
        }
    }

    /// Kills the whole group, and waits for it.
    pub fn end(mut self) -> Remains {
        let status = self.reap();
        // A pipe holds no more than this many reads, unless a process left the group and writes on.
        _ = (0..64).all(|_| self.read_stderr() > 0);
        Remains { status, stderr: printable(&self.stderr_tail) }
    }

    fn reap(&mut self) -> Option<ExitStatus> {
        let group = Pid::from_child(&self.process);
        _ = rustix::process::kill_process_group(group, Signal::KILL);
        _ = self.process.kill();
        groups().remove(&group);
        let status = self.process.wait().ok();
        while let Ok(Some(_)) = rustix::process::waitpgid(group, WaitOptions::empty()) {}
        self.is_reaped = true;
        status
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        if !self.is_reaped {
            self.stdin = None;
            self.linger();
            self.reap();
        }
    }
}
