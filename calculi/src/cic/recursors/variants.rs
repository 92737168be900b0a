//! The nodes that differ from a given one in a single respect, by the grammar alone.

use gainsay_kit::generate::Editable;

use super::level::Level;
use super::syntax::{Expr, Global};

impl Editable for Expr {
    fn variants(&self) -> Vec<Self> {
        match self {
            Self::Sort(level) => neighbours(level).into_iter().map(Self::Sort).collect(),
            Self::Constant(name, levels) => {
                let mut lists = vec![[&levels[..], &[Level::Zero]].concat(), levels.iter().rev().cloned().collect()];
                for (place, level) in levels.iter().enumerate() {
                    let with = |new: Option<Level>| [&levels[..place], new.as_slice(), &levels[place + 1..]].concat();
                    lists.extend(neighbours(level).into_iter().map(Some).chain([None]).map(with));
                }
                lists.into_iter().map(|levels| Self::Constant(name.clone(), levels.into())).collect()
            }
            Self::Pi(name, domain, body) => vec![Self::Lambda(name.clone(), domain.clone(), body.clone())],
            Self::Lambda(name, domain, body) => vec![Self::Pi(name.clone(), domain.clone(), body.clone())],
            Self::Let(name, ty, value, body) => {
                vec![Self::Apply(Self::Lambda(name.clone(), ty.clone(), body.clone()).into(), value.clone())]
            }
            Self::Project(data, field, value) => {
                let fields = [field + 1, field.saturating_sub(1)].map(|it| (data.clone(), it));
                let others = fields.into_iter().chain([(Global("Equal".into()), *field)]);
                others.map(|(data, field)| Self::Project(data, field, value.clone())).collect()
            }
            Self::Variable(_) | Self::Local(_) | Self::Apply(..) => Vec::new(),
        }
    }
}

fn neighbours(level: &Level) -> Vec<Level> {
    let mut levels =
        vec![level.clone().plus(1), Level::Zero, Level::Parameter("u".into()), Level::Parameter("v".into())];
    match level {
        Level::Next(below) => levels.push((**below).clone()),
        Level::Max(left, right) => levels.push(Level::IMax(left.clone(), right.clone())),
        Level::IMax(left, right) => levels.push(Level::Max(left.clone(), right.clone())),
        Level::Zero | Level::Parameter(_) => {}
    }
    levels
}
