//! Programs written against each release, which name every public item that it added.
//!
//! They must compile for ever, so add one at each release and never change those that are here.

#![allow(clippy::type_complexity, reason = "the signatures are the point")]

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

macro_rules! implements {
    ($($kind:ty),+ => $($bounds:tt)+) => {{
        fn check<T: $($bounds)+>() {}
        $(check::<$kind>();)+
    }};
}

/// Each function must have exactly this signature.
macro_rules! signatures {
    ($($function:expr => $signature:ty;)+) => { $(let _: $signature = $function;)+ };
}

trait Plain: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static {}
impl<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static> Plain for T {}

mod at_761f552;
mod at_f80cd05;
