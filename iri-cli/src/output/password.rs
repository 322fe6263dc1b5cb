//! Keeping a password out of whatever repeats an item.

use std::ops::Range;

use crate::fault::Fault;

const MASK: &[u8] = b"***";

/// An item with a mask in place of its password.
pub(super) struct Masked {
    pub(super) text: Vec<u8>,
    /// The bytes of the item that the mask replaced.
    secret: Range<usize>,
}

impl Masked {
    /// `None` where there is nothing to hide. Unless `is_whole`, the item goes on after `text`.
    pub(super) fn of(text: &[u8], is_whole: bool) -> Option<Self> {
        let secret = iri_core::secret_in(text, is_whole)?;
        Some(Self { text: [&text[..secret.start], MASK, &text[secret.end..]].concat(), secret })
    }

    /// `fault` as one of the masked text. Its message must not name a character of the password.
    pub(super) fn fault(&self, fault: &Fault) -> Fault {
        let (Range { start, end }, mask_end) = (self.secret.clone(), self.secret.start + MASK.len());
        let moved = |at: usize, within: usize| match at {
            _ if at <= start => at,
            _ if at < end => within,
            _ => at - end + mask_end,
        };
        let span = moved(fault.span.start, start)..moved(fault.span.end, mask_end);
        if (start..end).contains(&fault.span.start) {
            let message = "the hidden text, which may be a password, is not valid".into();
            return Fault { message, span, hint: Some("percent-encode a password".into()), ..*fault };
        }
        Fault { message: fault.message.clone(), span, hint: fault.hint.clone(), ..*fault }
    }
}
