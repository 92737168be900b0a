//! Room on the stack.

/// Runs one level of a recursion whose depth the input decides, on a new stack segment if this one is nearly full.
///
/// ```
/// fn depth(levels: u32) -> u32 {
///     if levels == 0 { 0 } else { gainsay_engine::deep(|| depth(levels - 1)) + 1 }
/// }
/// assert_eq!(depth(200_000), 200_000);
/// ```
#[inline]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    if has_room() {
        return level();
    }
    let mut level = Some(level);
    let mut result = None;
    on_a_new_segment(&mut || result = level.take().map(|level| level()));
    result.expect("the level has run")
}

#[inline]
fn has_room() -> bool {
    const RED_ZONE: usize = 128 * 1024;
    stacker::remaining_stack().is_some_and(|left| left >= RED_ZONE)
}

/// The closure's type is hidden, so that this is compiled once.
#[cold]
fn on_a_new_segment(level: &mut dyn FnMut()) {
    const SEGMENT: usize = 8 * 1024 * 1024;
    stacker::grow(SEGMENT, level);
}
