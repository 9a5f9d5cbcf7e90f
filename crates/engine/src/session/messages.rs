//! What travels beside the protocol's messages.

use files::File;
use notebook::protocol::Reply;
use std::rc::Rc;

/// Takes a reply, and the bytes that go with it.
pub type Emit<'a> = &'a dyn Fn(Reply, Option<Vec<u8>>);

/// What may come with a request.
pub enum Payload {
    None,
    File(Rc<dyn File>),
    Bytes(Vec<u8>),
}
