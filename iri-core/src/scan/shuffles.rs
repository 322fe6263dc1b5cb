//! Tables for the instruction sets that can shuffle bytes, but not compress them.

/// For each choice of escaped bytes among four, the shuffle that packs their lanes (lead, unused,
/// high digit, low digit) into text.
pub(super) static PACK: [[u8; 16]; 16] = {
    let mut shuffles = [[0; 16]; 16];
    let mut escaped = 0;
    while escaped < 16 {
        let (mut lane, mut len) = (0, 0);
        while lane < 16 {
            if lane % 4 == 0 || (lane % 4 >= 2 && escaped >> (lane / 4) & 1 == 1) {
                shuffles[escaped][len] = lane as u8;
                len += 1;
            }
            lane += 1;
        }
        escaped += 1;
    }
    shuffles
};

/// For each choice among eight bytes, the shuffle that puts the chosen ones first.
pub(super) static SELECT: [[u8; 8]; 256] = {
    let mut shuffles = [[0; 8]; 256];
    let mut bit = 0;
    while bit < 256 * 8 {
        let (chosen, lane) = (bit / 8, bit % 8);
        shuffles[chosen][(chosen & ((1 << lane) - 1)).count_ones() as usize] = lane as u8;
        bit += 1;
    }
    shuffles
};
