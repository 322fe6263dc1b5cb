//! The kernel of relativizing, for two IRIs that can be compared as they are written.

use super::RelativizeStyle;
use super::route::{Route, Shared};
use crate::base::fixed::FixedBuffer;
use crate::ops::dots::scan_for_dot_segment;
use crate::ops::writer::path_guard;
use crate::scan::{self, BLOCK, Block, Simd};
use crate::syntax::layout::Layout;
use crate::types::View;

/// Tells whether it wrote the result.
#[inline(always)]
pub(super) fn write<S: Simd>(
    simd: S,
    base: &View<'_>,
    target: &View<'_>,
    style: RelativizeStyle,
    out: &mut FixedBuffer<'_>,
    layout: &mut Layout,
) -> bool {
    let Some(route) = route(simd, base, target, style) else { return false };
    const CLIMB: &str = "../../../../../../../../";
    for _ in 0..route.levels / 8 {
        scan::append_fixed(simd, out, CLIMB);
    }
    scan::append_fixed(simd, out, &CLIMB[..route.levels % 8 * 3]);
    if !route.prefix.is_empty() {
        scan::append_fixed(simd, out, route.prefix);
    }
    let added = out.needed();
    scan::append_fixed(simd, out, &target.text[route.from..]);
    let [a, b, c, d, path_end, query_end] = target.layout.edges().map(|edge| edge.saturating_sub(route.from));
    *layout = Layout::new([a, b, c, d, path_end.wrapping_add(added), query_end.wrapping_add(added)]);
    true
}

#[inline(always)]
fn route<S: Simd>(simd: S, base: &View<'_>, target: &View<'_>, style: RelativizeStyle) -> Option<Route> {
    let (ours, theirs) = (&base.layout, &target.layout);
    let path = &target.text[theirs.path()];
    if !ours.has_scheme() || !theirs.has_scheme() || scan_for_dot_segment(simd, path.as_bytes()) {
        return None;
    }
    let same_len = scan::common_prefix_len(simd, base.text.as_bytes(), target.text.as_bytes());
    let differ_before = |edge: fn(&Layout) -> usize| edge(ours) != edge(theirs) || same_len < edge(ours);
    let shared = match () {
        () if differ_before(Layout::scheme_end) => Shared::Nothing,
        () if differ_before(Layout::path_start) => Shared::Scheme,
        () if differ_before(Layout::path_end) => Shared::Authority,
        () if differ_before(Layout::query_end) => Shared::Path,
        () => Shared::Query,
    };
    if let Some(route) = Route::by_components(shared, theirs, style) {
        return Some(route);
    }
    let base_path = &base.text.as_bytes()[ours.path()];
    let directory = match scan::through_last_slash(simd, base_path) {
        0 if ours.has_authority() => b"/",
        len => &base_path[..len],
    };
    if scan_for_dot_segment(simd, directory) {
        return None;
    }
    Some(Route::best(relative(simd, directory, path, theirs, style), path, path.len(), theirs, style))
}

/// The relative path from `directory` to the target's `path`.
#[inline(always)]
fn relative<S: Simd>(
    simd: S,
    directory: &[u8],
    path: &str,
    target: &Layout,
    style: RelativizeStyle,
) -> Option<Route> {
    let shared = scan::common_prefix_len(simd, directory, path.as_bytes());
    let shared = scan::through_last_slash(simd, &directory[..shared]);
    // Climbing out of a rootless directory leads to the root, so no other rootless path is in reach.
    if shared == 0 && (!directory.is_empty() || path.starts_with('/')) {
        return None;
    }
    let (levels, rest) = (scan::count_slashes(simd, &directory[shared..]), &path[shared..]);
    let may_have_colon = simd.load(rest.as_bytes()).equal_to(b':') != 0 || rest.len() > BLOCK;
    let needs_guard = rest.starts_with('/')
        || (levels == 0 && may_have_colon && !path_guard(rest, false, false).is_empty());
    Some(Route::relative(levels, rest.len(), needs_guard, target, style))
}
