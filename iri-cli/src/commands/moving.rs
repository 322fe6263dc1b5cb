//! `move`.

use clap::Args;
use iri_core::{Move, Moved, Rule};

use super::plan::{Answer, Plan, Setup, Subcommand, WITHOUT_REFERENCES};
use crate::bases::Bases;
use crate::fault::{Fault, NOT_MOVED};
use crate::formats::{LINES, Purpose};
use crate::text::printable;

const MOVES_AGAIN: &str =
    "this link is under the old address even after its move, so a second run would move it again";

/// Move a site or a vocabulary to a new address
#[derive(Args)]
pub(super) struct Addresses {
    /// The address that links move from. With // first it holds for every scheme, with / for links such as /a, and
    /// with # last for the fragments of one document
    #[arg(long, value_name = "OLD")]
    from: String,
    /// The address that they move to, in the same form
    #[arg(long, value_name = "NEW")]
    to: String,
    /// The address of the document or folder before the move, by which relative links are judged
    #[arg(long, value_name = "IRI")]
    base: Option<String>,
}

impl Subcommand for Addresses {
    const EXAMPLE: &str = "$ iri move --from //old.example/docs --to //new.example https://old.example/docs/a\n\
        https://new.example/a";
    const LENIENT: Option<&str> = Some("In XML, take an item with a bare & too. No link is repaired");
    const IGNORES: &[&str] = WITHOUT_REFERENCES;
    const SEARCHES_JSON: bool = true;

    fn plan(self, setup: Setup<'_>) -> Result<Plan, String> {
        if setup.common.default_scheme.is_some() {
            return Err("--default-scheme is part of a repair, and move repairs nothing".into());
        }
        let invalid = |option: &str, value: &str, error: iri_core::Error| {
            format!("invalid value '{}' for '{option}': {}", printable(value.as_bytes()), error.message())
        };
        // The move borrows these for as long as the process lives.
        let (from, to) = (&*self.from.leak(), &*self.to.leak());
        let moving = Move::new(from, to).map_err(|error| match error.is_in_base() {
            true => invalid("--from", from, error),
            false => invalid("--to", to, error),
        })?;
        if let Some(base) = &self.base {
            iri_core::validate(base, Rule::Iri).map_err(|error| invalid("--base", base, error))?;
        }
        setup.common.embedded |= setup.common.fields.is_empty();
        let bases = Bases { given: self.base.as_deref().map(Into::into), is_used: true, ..Bases::UNUSED };
        let (base_of_lines, mut again) = (self.base.filter(|_| setup.format.name == LINES.name), Vec::new());
        let plan = Plan::new(move |item, buffers, out| {
            let context = item.context;
            if context.is_literal {
                return Err(Fault::new(
                    NOT_MOVED,
                    "this literal holds the old address, and a literal is never changed",
                    0..0,
                ));
            }
            let base = context.base.or(base_of_lines.as_deref()).filter(|_| !context.is_identifier);
            let moved = moving.move_in(item.text, base, context.is_rdf, &mut buffers.bytes);
            if moved != Ok(Moved::No) {
                out.settle(item);
            }
            match moved? {
                Moved::Yes => {
                    if moving.move_in(&buffers.bytes, None, false, &mut again) == Ok(Moved::Yes)
                        && again != buffers.bytes
                    {
                        out.note(item.start, MOVES_AGAIN);
                    }
                    return Ok(Answer::Data(&buffers.bytes));
                }
                Moved::Already => out.summary().already_moved += 1,
                Moved::No => {}
            }
            out.check_data(item, item.text).map(|()| Answer::Unchanged)
        });
        Ok(Plan { purpose: Purpose::Move, bases: Bases { moving: Some(moving), ..bases }, ..plan })
    }
}
