//! One operation on one corpus, timed for us and for others in interleaved rounds.

use std::fmt::Write;
use std::hint::black_box;
use std::time::Instant;

use crate::Failure;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Ours,
    /// The fastest of these sets the ratio.
    Peer,
    /// Shown for scale, since it does another job.
    Aside,
}

type Pass<'a> = Box<dyn FnMut() + 'a>;

pub struct Contest<'a, T> {
    items: &'a [T],
    heat: Heat<'a>,
}

/// A contest that is ready to run, whatever its items are.
pub struct Heat<'a> {
    measurement: Measurement,
    items: usize,
    passes: Vec<Pass<'a>>,
}

impl<'a, T> Contest<'a, T> {
    pub fn new(operation: &str, corpus: &str, items: &'a [T]) -> Self {
        let measurement =
            Measurement { operation: operation.into(), corpus: corpus.into(), entrants: Vec::new() };
        Self { items, heat: Heat { measurement, items: items.len(), passes: Vec::new() } }
    }

    pub fn enter<R>(self, role: Role, name: &str, mut each: impl FnMut(&'a T) -> R + 'a) -> Self {
        let items = self.items;
        self.enter_pass(role, name, move || {
            items.iter().for_each(|item| _ = black_box(&each(black_box(item))))
        })
    }

    /// For an entrant that goes through the items itself.
    pub fn enter_pass(mut self, role: Role, name: &str, pass: impl FnMut() + 'a) -> Self {
        self.heat.measurement.entrants.push(Entrant { name: name.into(), role, times: Vec::new() });
        self.heat.passes.push(Box::new(pass));
        self
    }

    pub fn into_heat(self) -> Heat<'a> {
        self.heat
    }

    pub fn ours<R>(self, each: impl FnMut(&'a T) -> R + 'a) -> Heat<'a> {
        self.enter(Role::Ours, "iri", each).heat
    }

    pub fn peer<R>(self, name: &str, each: impl FnMut(&'a T) -> R + 'a) -> Self {
        self.enter(Role::Peer, name, each)
    }
}

impl Heat<'_> {
    pub fn title(&self) -> String {
        format!("{} {}", self.measurement.operation, self.measurement.corpus)
    }

    /// Each round times one pass of each entrant, and starts with another. The first is not counted.
    pub fn run(mut self, rounds: usize) -> Measurement {
        let count = self.passes.len();
        for round in 0..=rounds {
            for index in (0..count).map(|turn| (turn + round) % count) {
                let start = Instant::now();
                (self.passes[index])();
                let time = start.elapsed().as_secs_f64() * 1e9 / self.items as f64;
                self.measurement.entrants[index].times.extend((round > 0).then_some(time));
            }
        }
        self.measurement
    }
}

pub struct Entrant {
    pub name: String,
    pub role: Role,
    /// Nanoseconds an item, in each round.
    times: Vec<f64>,
}

impl Entrant {
    pub fn time(&self) -> f64 {
        median(self.times.clone())
    }
}

pub struct Measurement {
    pub operation: String,
    pub corpus: String,
    pub entrants: Vec<Entrant>,
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

const ROLES: [Role; 3] = [Role::Ours, Role::Peer, Role::Aside];

impl Measurement {
    pub fn with_role(&self, role: Role) -> impl Iterator<Item = &Entrant> {
        self.entrants.iter().filter(move |entrant| entrant.role == role)
    }

    /// The median, over the rounds, of the fastest peer's time in that round over ours.
    pub fn ratio(&self) -> f64 {
        let fastest = |round: usize| {
            self.with_role(Role::Peer).map(|peer| peer.times[round]).fold(f64::INFINITY, f64::min)
        };
        let ours = self.with_role(Role::Ours).flat_map(|ours| ours.times.iter().enumerate());
        median(ours.map(|(round, time)| fastest(round) / time).collect())
    }

    /// The form in which a worker hands it over: a line for each entrant.
    pub fn to_lines(&self) -> String {
        self.entrants.iter().fold(String::new(), |mut lines, Entrant { name, role, times }| {
            let times: Vec<_> = times.iter().map(f64::to_string).collect();
            _ = writeln!(
                lines,
                "{}\t{}\t{name}\t{}\t{}",
                self.operation,
                self.corpus,
                *role as usize,
                times.join(" ")
            );
            lines
        })
    }

    /// Joins the rounds of all workers.
    pub fn from_lines(lines: &str) -> Result<Vec<Self>, Failure> {
        let mut all: Vec<Self> = Vec::new();
        for line in lines.lines() {
            let [operation, corpus, name, role, times] = line.split('\t').collect::<Vec<_>>()[..] else {
                return Err(format!("a worker printed {line:?}").into());
            };
            let known = all.iter().position(|one| one.operation == operation && one.corpus == corpus);
            if known.is_none() {
                all.push(Self { operation: operation.into(), corpus: corpus.into(), entrants: Vec::new() });
            }
            let index = known.unwrap_or(all.len() - 1);
            let (entrants, times) = (
                &mut all[index].entrants,
                times.split(' ').map(str::parse).collect::<Result<Vec<f64>, _>>()?,
            );
            match entrants.iter_mut().find(|entrant| entrant.name == name) {
                Some(entrant) => entrant.times.extend(times),
                None => {
                    entrants.push(Entrant { name: name.into(), role: ROLES[role.parse::<usize>()?], times })
                }
            }
        }
        Ok(all)
    }
}
