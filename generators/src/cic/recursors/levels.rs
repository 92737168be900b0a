//! Levels, and other ways to write them.

use std::rc::Rc;

use gainsay_calculi::cic::recursors::features::Feature;
use gainsay_calculi::cic::recursors::level::Level;
use gainsay_kit::generate::{Generate, choose, when};

use super::scope::Generator;

#[derive(Clone, Copy)]
enum Rewrite {
    Redraw,
    /// One of its parts.
    Part,
    /// A `max` or an `imax` of it and something else.
    Join,
    /// The same two levels in a `max` or an `imax`, in either order.
    Rejoin,
    /// What is around a `max` or an `imax` goes into both its sides.
    Distribute,
    Inside,
}

impl Generator<'_> {
    /// Most are small, so that types often share one.
    pub(super) fn level(&mut self) -> Level {
        let depth = choose(self.choices, [(0, 12), (1, 4), (2, 1)]);
        self.level_of_depth(depth)
    }

    pub(super) fn level_of_depth(&mut self, depth: u32) -> Level {
        let below = |it: &mut Self| Rc::new(it.level_of_depth(depth - 1));
        let inner = when(depth > 0, 12);
        self.by_one(&[
            ("one", 4, &|_| Level::number(1)),
            ("zero", 3, &|_| Level::number(0)),
            ("two", 1, &|_| Level::number(2)),
            ("parameter", when(!self.levels.is_empty(), 6), &|it| {
                it.choices.pick(&it.levels).cloned().map_or(Level::Zero, Level::Parameter)
            }),
            ("next", inner, &|it| it.level_of_depth(depth - 1).plus(1)),
            ("max", inner, &|it| Level::Max(below(it), below(it))),
            ("imax", self.features.if_on(Feature::IMax, inner), &|it| Level::IMax(below(it), below(it))),
        ])
    }

    /// A level that is no higher than `most`.
    pub(super) fn level_within(&mut self, most: &Level) -> Level {
        let mut parts = Vec::new();
        most.for_each_part(&mut |part| parts.push(part.clone()));
        parts.extend([Level::number(1), Level::Zero, self.level()]);
        parts.retain(|part| part.is_at_most(most) == Some(true));
        self.choices.pick(&parts).cloned().unwrap_or(Level::Zero)
    }

    /// A level that looks like `level`. It may or may not be the same.
    pub(super) fn level_like(&mut self, level: &Level) -> Level {
        let join = choose(
            self.choices,
            [(Level::Max as fn(_, _) -> _, 1), (Level::IMax, self.features.if_on(Feature::IMax, 1))],
        );
        let rewrites = [
            (Rewrite::Redraw, 1),
            (Rewrite::Part, 2),
            (Rewrite::Join, 2),
            (Rewrite::Rejoin, 3),
            (Rewrite::Distribute, 3),
            (Rewrite::Inside, 4),
        ];
        let sides = |level: &Level| match level {
            Level::Max(left, right) | Level::IMax(left, right) => Some(((**left).clone(), (**right).clone())),
            _ => None,
        };
        let rebuilt = |left: Level, right: Level| match level {
            Level::Max(..) => Level::Max(left.into(), right.into()),
            _ => Level::IMax(left.into(), right.into()),
        };
        let (left, right) = match (choose(self.choices, rewrites), level, sides(level)) {
            (Rewrite::Redraw, ..) => return self.level(),
            (Rewrite::Part, ..) => return self.level_within(level),
            (Rewrite::Inside, Level::Next(below), _) => return self.level_like(below).plus(1),
            (Rewrite::Inside, _, Some((left, right))) if self.choices.chance(1, 2) => {
                return rebuilt(self.level_like(&left), right);
            }
            (Rewrite::Inside, _, Some((left, right))) => return rebuilt(left, self.level_like(&right)),
            (Rewrite::Rejoin, _, Some(sides)) => sides,
            (Rewrite::Distribute, Level::Next(below), _) => match sides(below) {
                Some((left, right)) => (left.plus(1), right.plus(1)),
                None => return level.clone().plus(1),
            },
            (Rewrite::Distribute, _, Some((outer, inner))) => match sides(&inner) {
                Some((left, right)) => (rebuilt(outer.clone(), left), rebuilt(outer, right)),
                None => (outer, inner),
            },
            _ => (level.clone(), self.level_within(level)),
        };
        if self.choices.chance(1, 2) { join(right.into(), left.into()) } else { join(left.into(), right.into()) }
    }
}
