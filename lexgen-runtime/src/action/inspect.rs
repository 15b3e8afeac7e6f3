//! Asks what a user's type can do, with no bound on it. A constant of the type's own hides the trait's, where it applies.

use core::marker::PhantomData;

use crate::Error;

/// Its constants describe `X`.
#[derive(Debug)]
pub struct Inspect<X>(PhantomData<X>);

/// The answers for any other type.
pub trait Otherwise<X> {
    /// It is not `Clone`.
    const CLONE: Option<fn(&X) -> X> = None;
    /// It is no counted pointer.
    const IS_SHARED: bool = false;
    /// It is not lexgen's own error.
    const AS_ERROR: Option<fn(&X) -> &Error> = None;
}

impl<X> Otherwise<X> for Inspect<X> {}

impl<X: Clone> Inspect<X> {
    /// Its `clone`.
    pub const CLONE: Option<fn(&X) -> X> = Some(X::clone);
}

#[cfg(feature = "alloc")]
impl<X: ?Sized> Inspect<alloc::rc::Rc<X>> {
    /// A clone only counts.
    pub const IS_SHARED: bool = true;
}

#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
impl<X: ?Sized> Inspect<alloc::sync::Arc<X>> {
    /// A clone only counts.
    pub const IS_SHARED: bool = true;
}

impl Inspect<Error> {
    /// The error itself.
    pub const AS_ERROR: Option<fn(&Error) -> &Error> = Some(|error| error);
}

/// `clone`, if that takes constant time. A type that needs no drop owns no memory that could grow.
pub const fn if_cheap<X>(clone: Option<fn(&X) -> X>, is_shared: bool) -> Option<fn(&X) -> X> {
    if is_shared || !core::mem::needs_drop::<X>() {
        clone
    } else {
        None
    }
}
