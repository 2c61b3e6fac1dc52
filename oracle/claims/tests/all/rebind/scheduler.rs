//! The scheduler that both machines of `marsh-io` share, against a plain reading of Figure 10.
//!
//! That scheduler takes silent steps at once and works out each move once. This one interleaves
//! every step of every thread.

use std::collections::{BTreeSet, HashSet};

use semoracle_generators::Choices;
use semoracle_generators::rebind::Reach;
use semoracle_machines::marsh::reduction::Site;
use semoracle_machines::marsh_io::explore::Request;
use semoracle_machines::marsh_io::reduction::{Paper, Rules};
use semoracle_machines::marsh_io::{Event, Program};
use semoracle_machines::rebind::context::{State, head};
use semoracle_machines::rebind::step::Step;
use semoracle_machines::rebind::{Ending, Kind, Term};
use semoracle_machines::{Lab, Limits, Name};

/// The search gives up on a program with more configurations.
const MOST_CONFIGURATIONS: usize = 2_000;

#[derive(Clone)]
struct Thread<'a> {
    state: State<'a>,
    /// The values that the library may return, while the thread waits for one.
    returns: Option<&'a [Term<'a>]>,
    /// The moves so far, which tell the state apart from the thread's others.
    history: Vec<String>,
}

#[derive(Clone)]
struct Configuration<'a> {
    threads: Vec<Thread<'a>>,
    labels: Vec<String>,
}

/// An event, up to the names of bound variables: what has a binder is told only by its size.
fn show(thread: Name, event: Event<'_>) -> String {
    let term = |e: Term<'_>| match e.to_string() {
        text if text.contains(['λ', '=', ':']) => format!("{} nodes", e.size()),
        text => text,
    };
    match event {
        Event::Call(function, argument) => format!("{thread}: {function} {}", term(argument)),
        Event::Ends(Ending::Value(value)) => format!("{thread}: ends with {}", term(value)),
        _ => format!("{thread}: {event}"),
    }
}

/// The thread's state after a silent step, or else what it wants, with its focus on that.
fn next<'a>(
    lab: &'a Lab,
    program: &Program<'a>,
    s: &mut State<'a>,
) -> Option<Request<'a, Term<'a>>> {
    Some(match Paper.silent_step(&mut Site::new(lab, program.binders(lab)), s) {
        Step::Fired(..) => return None,
        Step::Ends(ending, _) => Request::Ends(ending.collapsed(lab).unwrap()),
        Step::Foreign(redex) => match redex.kind {
            Kind::Apply(function, u) if let Kind::Var(f) = head(function).kind => {
                Request::Call(f.name, Paper.lib_app_label(lab, s, u).unwrap())
            }
            Kind::Transfer(direction, channel, u) => Paper.comm_request(direction, channel, u),
            _ => Request::Ends(Ending::Stuck),
        },
    })
}

/// The configurations after one transition, and how each thread is left if there is none.
fn successors<'a>(
    lab: &'a Lab,
    program: &Program<'a>,
    from: &Configuration<'a>,
) -> (Vec<Configuration<'a>>, Vec<String>) {
    let mut all = Vec::new();
    let mut ends = Vec::new();
    for (index, thread) in from.threads.iter().enumerate() {
        let name = program.threads[index].0;
        let moved = |state, returns, event: Option<Event<'a>>| {
            let mut to = from.clone();
            let label = event.map(|event| show(name, event));
            to.threads[index].state = state;
            to.threads[index].returns = returns;
            to.threads[index].history.push(label.clone().unwrap_or_default());
            to.labels.extend(label);
            to
        };
        let mut s = thread.state;
        if let Some(values) = thread.returns {
            all.extend(values.iter().map(|&focus| {
                moved(State::within(s.context, focus), None, Some(Event::Return(focus)))
            }));
            continue;
        }
        match next(lab, program, &mut s) {
            None => all.push(moved(s, None, None)),
            Some(Request::Ends(ending)) => ends.push(show(name, Event::Ends(ending))),
            Some(Request::Receive(c)) => ends.push(show(name, Event::Blocked(c))),
            Some(Request::Call(f, u)) => {
                all.push(moved(
                    s,
                    Some(program.function(f).unwrap().returns),
                    Some(Event::Call(f, u)),
                ));
            }
            Some(Request::Send(c, message)) => {
                ends.push(show(name, Event::Blocked(c)));
                Paper.comm_output(lab, &mut s);
                for (other, receiver) in from.threads.iter().enumerate() {
                    let mut r = receiver.state;
                    if receiver.returns.is_none()
                        && matches!(next(lab, program, &mut r), Some(Request::Receive(d)) if d == c)
                        && let Kind::Transfer(_, _, function) = r.focus.kind
                    {
                        Paper.comm_input(lab, &mut r, function, message);
                        let mut to = moved(s, None, None);
                        to.threads[other].state = r;
                        to.threads[other].history.push(message.to_string());
                        all.push(to);
                    }
                }
            }
        }
    }
    (all, ends)
}

fn traces<'a>(lab: &'a Lab, program: &Program<'a>) -> Option<BTreeSet<Vec<String>>> {
    let start = |&(_, e): &(Name, Term<'a>)| Thread {
        state: State::of(e),
        returns: None,
        history: Vec::new(),
    };
    let mut open = vec![Configuration {
        threads: program.threads.iter().map(start).collect(),
        labels: Vec::new(),
    }];
    let mut seen = HashSet::new();
    let mut traces = BTreeSet::new();
    while let Some(from) = open.pop() {
        let histories = Vec::from_iter(from.threads.iter().map(|thread| thread.history.clone()));
        if !seen.insert((histories, from.labels.clone())) {
            continue;
        }
        if seen.len() > MOST_CONFIGURATIONS {
            return None;
        }
        let (all, ends) = successors(lab, program, &from);
        if all.is_empty() {
            traces.insert([from.labels, ends].concat());
        }
        open.extend(all);
    }
    Some(traces)
}

#[test]
fn the_scheduler_finds_the_traces_of_every_interleaving() {
    let mut lab = Lab::new(Limits::SEARCH);
    let mut branching = 0;
    for index in 0..600 {
        lab.reset();
        let program = semoracle_generators::marsh_io::program(
            &lab,
            &mut Choices::random(1, index),
            Reach::Short,
        );
        let Some(found) = Paper.run(&lab, &program, 100).answer else { continue };
        let Some(expected) = traces(&lab, &program) else { continue };
        let found = BTreeSet::from_iter(
            found.iter().map(|trace| Vec::from_iter(trace.map(|(t, event)| show(t, event)))),
        );
        assert_eq!(found, expected, "{program}");
        branching += usize::from(expected.len() > 1);
    }
    assert!(branching >= 50, "only {branching} programs have more than one trace");
}
