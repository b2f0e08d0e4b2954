//! Handles: immutable, reference-counted values that know their kind.

use super::status::status_of;
use crate::arith::Int;
use crate::control::{Context, Result, fail};
use crate::text::listed;
use crate::{BigInt, Matrix, Poly, Ring};
use std::any::Any;
use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{Ordering, fence};

/// A context.
pub const ELIM_KIND_CONTEXT: i32 = 1;
/// A polynomial ring.
pub const ELIM_KIND_RING: i32 = 2;
/// A polynomial.
pub const ELIM_KIND_POLY: i32 = 3;
/// A matrix of polynomials.
pub const ELIM_KIND_MATRIX: i32 = 4;
/// A list of handles.
pub const ELIM_KIND_LIST: i32 = 5;
/// Handles under names.
pub const ELIM_KIND_RECORD: i32 = 6;
/// An integer of any size; also an index or a count.
pub const ELIM_KIND_INTEGER: i32 = 7;
/// A UTF-8 string.
pub const ELIM_KIND_TEXT: i32 = 8;
/// True or false, which `elim_integer_value` and `elim_print` give as 1 or 0.
pub const ELIM_KIND_TRUTH: i32 = 9;

/// Starts every live handle, so that most pointers to something else are refused.
const MARK: u64 = 0x746e_616e_696d_696c;

/// What the handle of a small value takes.
pub(super) const HANDLE_BYTES: f64 = 128.0;

/// Any value of the library; `elim_kind` tells which.
pub struct Object {
    mark: u64,
    pub(super) kind: i32,
    /// How deep lists are nested in it.
    pub(super) nesting: u8,
    pub(super) name: &'static str,
    print: Printer,
    value: Box<dyn Any + Send + Sync>,
}

type Printer = fn(&Object, &Context) -> Result<String>;

pub(super) type Handle = Arc<Object>;

/// A type that handles can hold.
pub(super) trait Kind: Send + Sync + 'static {
    const CODE: i32;
    /// With its article, for messages.
    const NAME: &'static str;
    const PRINT: fn(&Self, &Context) -> Result<String> = |_, _| Ok(format!("<{}>", Self::NAME));
}

/// A kind that small calls meet.
///
/// # Safety
/// No other type has its code.
pub(super) unsafe trait SoleKind: Kind {}

// SAFETY: each of the following codes is given to one type, in this file.
unsafe impl SoleKind for Ring {}
// SAFETY: as above.
unsafe impl SoleKind for Poly {}
// SAFETY: as above.
unsafe impl SoleKind for Matrix {}
// SAFETY: as above.
unsafe impl SoleKind for List {}

/// Implements [`Kind`] for a type, with a printer `|value, cx| ..` if its values have a text.
macro_rules! kind {
    ($type:ty, $code:expr, $name:literal $(, $print:expr)? $(,)?) => {
        impl $crate::capi::handle::Kind for $type {
            const CODE: i32 = $code;
            const NAME: &'static str = $name;
            $(const PRINT: fn(&Self, &$crate::control::Context) -> $crate::control::Result<String> = $print;)?
        }
    };
}
pub(super) use kind;

#[derive(Clone)]
pub(super) struct List(pub Arc<[Handle]>);

#[derive(Clone)]
pub(super) struct Record(pub Arc<[(Cow<'static, str>, Handle)]>);

kind!(Ring, ELIM_KIND_RING, "a ring", |ring, _| Ok(ring.to_string()));
kind!(Poly, ELIM_KIND_POLY, "a polynomial", Poly::to_text);
kind!(Matrix, ELIM_KIND_MATRIX, "a matrix", Matrix::to_text);
kind!(Int, ELIM_KIND_INTEGER, "an integer", |integer, _| Ok(integer.to_string()));
kind!(String, ELIM_KIND_TEXT, "a text", |text, _| Ok(text.clone()));
kind!(bool, ELIM_KIND_TRUTH, "a truth value", |&truth, _| Ok(u8::from(truth).to_string()));
kind!(List, ELIM_KIND_LIST, "a list", |List(items), cx| {
    listed(["[", "]"], &mut items.iter().map(|item| item.to_text(cx)), cx)
});
kind!(Record, ELIM_KIND_RECORD, "a record", |Record(parts), cx| {
    listed(["{", "}"], &mut parts.iter().map(|(name, part)| Ok(format!("{name}: {}", part.to_text(cx)?))), cx)
});

fn nesting(value: &dyn Any) -> u8 {
    value.downcast_ref().map_or(0, |List(items)| 1 + items.iter().map(|item| item.nesting).max().unwrap_or(0))
}

/// A result that can be given to the caller.
pub(super) trait IntoHandle {
    fn into_handle(self) -> Handle;
}

impl<T: Kind> IntoHandle for T {
    fn into_handle(self) -> Handle {
        let print = |object: &Object, cx: &Context| T::PRINT(borrow(Some(object), "handle")?, cx);
        Object::new(T::CODE, T::NAME, print, Box::new(self))
    }
}

impl IntoHandle for Handle {
    fn into_handle(self) -> Handle {
        self
    }
}

impl<T: IntoHandle> IntoHandle for Vec<T> {
    fn into_handle(self) -> Handle {
        List(self.into_iter().map(T::into_handle).collect()).into_handle()
    }
}

macro_rules! as_integer {
    ($($type:ty),+) => {$(
        impl IntoHandle for $type {
            fn into_handle(self) -> Handle {
                Int::from(&BigInt::from(self)).into_handle()
            }
        }
    )+};
}

as_integer!(i64, u64, usize, i128, u128, BigInt);

/// A record from `name: value` pairs.
macro_rules! record {
    ($($name:ident: $value:expr),+ $(,)?) => {
        $crate::capi::handle::Record(std::sync::Arc::from([
            $((std::borrow::Cow::Borrowed(stringify!($name)), $crate::capi::handle::IntoHandle::into_handle($value))),+
        ]))
    };
}
pub(super) use record;

/// Lists of indices, unless their handles would pass the budget.
pub(super) fn index_lists(lists: Vec<Vec<usize>>, cx: &Context) -> Result<Handle> {
    cx.afford(lists.iter().map(|indices| HANDLE_BYTES * (indices.len() + 3) as f64).sum())?;
    Ok(lists.into_handle())
}

impl Object {
    fn new(kind: i32, name: &'static str, print: Printer, value: Box<dyn Any + Send + Sync>) -> Handle {
        Arc::new(Object { mark: MARK, kind, nesting: nesting(&*value), name, print, value })
    }

    #[inline]
    pub(super) fn is_marked(&self) -> bool {
        self.mark == MARK
    }

    pub(super) fn downcast<T: Kind>(&self) -> Option<&T> {
        self.value.downcast_ref()
    }

    /// The value, if it has a kind that one type alone has. This spares the dynamic call of a downcast.
    #[inline]
    pub(super) fn value_of<T: SoleKind>(&self) -> Option<&T> {
        // SAFETY: an object has the code of the type that it holds, and no other type has this code.
        (self.is_marked() && self.kind == T::CODE).then(|| unsafe { &*std::ptr::from_ref(&*self.value).cast() })
    }

    /// The polynomial of a handle that has no other reference.
    #[inline]
    pub(super) fn own_poly(handle: &mut Handle) -> Option<&mut Poly> {
        if handle.kind != ELIM_KIND_POLY || Arc::strong_count(handle) != 1 {
            return None;
        }
        // What other threads did before they dropped their references must be complete.
        fence(Ordering::Acquire);
        // SAFETY: this is the only reference, there are no weak ones, and the kind is that of `Poly` alone.
        Some(unsafe { &mut *std::ptr::from_mut(&mut *(*Arc::as_ptr(handle).cast_mut()).value).cast() })
    }

    pub(super) fn to_text(&self, cx: &Context) -> Result<String> {
        (self.print)(self, cx)
    }

    /// Another reference to this handle.
    pub(super) fn share(&self) -> Handle {
        let pointer = std::ptr::with_exposed_provenance::<Object>(std::ptr::from_ref(self).addr());
        // SAFETY: objects exist only inside an `Arc`, whose provenance `export` has exposed, and this one is alive.
        unsafe {
            Arc::increment_strong_count(pointer);
            Arc::from_raw(pointer)
        }
    }
}

/// Hands one reference to the caller.
pub(super) fn export(handle: Handle) -> *mut Object {
    let pointer = Arc::into_raw(handle).cast_mut();
    pointer.expose_provenance();
    pointer
}

/// The argument called `what`, of any kind.
pub(super) fn object<'a>(handle: Option<&'a Object>, what: &str) -> Result<&'a Object> {
    match handle {
        None => fail!(BadArgument, "'{what}' is NULL"),
        Some(object) if !object.is_marked() => fail!(BadArgument, "'{what}' is not a handle"),
        Some(object) => Ok(object),
    }
}

/// The value of the argument called `what`.
pub(super) fn borrow<'a, T: Kind>(handle: Option<&'a Object>, what: &str) -> Result<&'a T> {
    let object = object(handle, what)?;
    match object.downcast() {
        Some(value) => Ok(value),
        None => fail!(BadArgument, "'{what}' must be {}, but is {}", T::NAME, object.name),
    }
}

/// The value of an argument of a small call, which leaves the message about a wrong one to the general frame.
#[inline]
pub(super) fn peek<T: SoleKind>(handle: Option<&Object>) -> Option<&T> {
    handle?.value_of()
}

/// The value of the argument called `what`, for a job to own.
pub(super) fn get<T: Kind + Clone>(handle: Option<&Object>, what: &str) -> Result<T> {
    borrow(handle, what).cloned()
}

/// The items of the list called `what`.
pub(super) fn get_list<T: Kind + Clone>(handle: Option<&Object>, what: &str) -> Result<Vec<T>> {
    let item = |(i, item): (usize, &Handle)| match item.downcast::<T>() {
        Some(value) => Ok(value.clone()),
        None => fail!(BadArgument, "item {i} of '{what}' must be {}, but is {}", T::NAME, item.name),
    };
    borrow::<List>(handle, what)?.0.iter().enumerate().map(item).collect()
}

/// The integer that a constant of the argument called `what` stands for.
pub(super) fn integer(constant: &Poly, what: &str) -> Result<BigInt> {
    match constant.as_integer() {
        Some(value) if constant.ring().coefficients().are_rational() => Ok((&value).into()),
        _ => fail!(BadArgument, "'{what}' must be an integer constant of a ring over Z or Q"),
    }
}

/// The integer of any size called `what`, which arrives as a constant polynomial.
pub(super) fn get_integer(handle: Option<&Object>, what: &str) -> Result<BigInt> {
    integer(borrow(handle, what)?, what)
}

/// Adds a reference to a handle, which needs one more `elim_release`.
#[unsafe(no_mangle)]
pub extern "C" fn elim_retain(handle: Option<&Object>) -> i32 {
    status_of(|| object(handle, "handle").map(|object| _ = export(object.share())))
}
