//! Choosing where pages end, by total cost over a section (after Plass, 1981).
//!
//! Ending each page when it is full gives widows, stranded headings and notes on the wrong page. Mending those
//! one at a time leaves pages short. So, as with lines, every fault has a cost (see `cost`), and the search looks
//! for the cheapest way through the whole section. It may end a page early, stretch the space between blocks, take a
//! paragraph a line longer or shorter, put off a float, or carry part of a note over.
//!
//! The search walks the pieces once, in order, and carries a *beam* of states. A state is one way to have come
//! so far: the page as it is filled, its floats, the notes that it owes, and the trail of choices behind it. At each
//! piece a state may branch: it sets the piece here, or it *turns* the page first, or it turns between two of the
//! piece's lines. Two states that have the same future are merged into the cheaper, and after each piece only the
//! cheapest few go on. That makes time linear, but it also means that the result need not be the best of all: the
//! tests compare it with brute force, and `docs/architecture.md` says how near it comes.
//!
//! Every cost is finite and every page takes something, so the search always ends with an answer.
//!
//! It sees numbers alone (`material`), and answers with a [`Plan`](plan::Plan) for each page.

mod cost;
mod floats;
mod material;
mod notes;
mod paragraph;
mod plan;
mod search;
mod state;
mod turn;

pub(super) use material::{Content, Float, Material, Piece, Prose, Row};
pub(super) use plan::{NotePart, Placed, Plan};
pub(super) use search::paginate;
