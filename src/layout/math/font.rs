//! What the tables of a maths font say, as plain values. Only this file knows how they are parsed.

use ttf_parser::gsub::{SingleSubstitution, SubstitutionSubtable};
use ttf_parser::{GlyphId, Tag, math};

use crate::text::Face;

/// A distance in the units of a font.
#[derive(Clone, Copy)]
pub(super) struct Units(pub i32);

/// The constants of OpenType's `MATH` table, under the names that they have there.
#[derive(Clone, Copy)]
pub(super) struct Constants<'a>(math::Constants<'a>);

macro_rules! distances {
    ($($name:ident)+) => {
        $(pub fn $name(&self) -> Units {
            Units(self.0.$name().value.into())
        })+
    };
}

macro_rules! percentages {
    ($($name:ident)+) => {
        $(pub fn $name(&self) -> i64 {
            self.0.$name().into()
        })+
    };
}

impl<'a> Constants<'a> {
    pub fn of(face: &'a Face) -> Option<Constants<'a>> {
        face.tables().tables().math?.constants.map(Constants)
    }

    pub fn display_operator_min_height(&self) -> Units {
        Units(self.0.display_operator_min_height().into())
    }

    percentages! { radical_degree_bottom_raise_percent script_percent_scale_down script_script_percent_scale_down }

    distances! {
        accent_base_height axis_height fraction_denom_display_style_gap_min
        fraction_denominator_display_style_shift_down fraction_denominator_gap_min fraction_denominator_shift_down
        fraction_num_display_style_gap_min fraction_numerator_display_style_shift_up fraction_numerator_gap_min
        fraction_numerator_shift_up fraction_rule_thickness lower_limit_baseline_drop_min lower_limit_gap_min
        overbar_rule_thickness overbar_vertical_gap radical_display_style_vertical_gap radical_extra_ascender
        radical_kern_after_degree radical_kern_before_degree radical_rule_thickness radical_vertical_gap
        space_after_script sub_superscript_gap_min subscript_baseline_drop_min subscript_shift_down subscript_top_max
        superscript_baseline_drop_max superscript_bottom_max_with_subscript superscript_bottom_min
        superscript_shift_up superscript_shift_up_cramped upper_limit_baseline_rise_min upper_limit_gap_min
    }
}

/// One glyph of a face. Its measures are in the units of that font.
#[derive(Clone, Copy)]
pub(super) struct Sign<'a> {
    face: &'a Face,
    id: GlyphId,
}

pub(super) struct Measures {
    pub advance: i32,
    pub top: i16,
    pub bottom: i16,
    pub italic: i16,
    /// How far its ink reaches past its advance.
    pub overhang: i32,
    pub accent_at: i16,
    /// How much further to the right than usual its subscript and its superscript stand.
    pub script_kerns: [i16; 2],
}

/// The ways in which a sign grows along one axis.
pub(super) struct Growth<'a> {
    /// Each with its length, from the shortest.
    pub forms: Vec<(Sign<'a>, i64)>,
    /// What a longer one is built of, from the foot or the left. It may be empty.
    pub pieces: Vec<Piece<'a>>,
    pub least_overlap: i64,
}

#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub sign: Sign<'a>,
    pub length: i64,
    /// How much of its start and its end a neighbour may cover.
    pub connectors: (i64, i64),
    pub repeats: bool,
}

impl<'a> Sign<'a> {
    pub fn of(c: char, face: &'a Face) -> Option<Sign<'a>> {
        face.tables().glyph_index(c).map(|id| Sign { face, id })
    }

    /// The form of `c` that a variation selector asks for.
    pub fn selected(c: char, selector: char, face: &'a Face) -> Option<Sign<'a>> {
        face.tables().glyph_variation_index(c, selector).map(|id| Sign { face, id })
    }

    pub fn id(self) -> u16 {
        self.id.0
    }

    pub fn measures(self) -> Measures {
        let (tables, id) = (self.face.tables(), self.id);
        let (top, bottom, right, middle) = tables
            .glyph_bounding_box(id)
            .map_or((0, 0, 0, 0), |ink| (ink.y_max, ink.y_min, ink.x_max, ink.x_min / 2 + ink.x_max / 2));
        let info = tables.tables().math.and_then(|math| math.glyph_info);
        let italic = info.and_then(|info| info.italic_corrections?.get(id)).map_or(0, |value| value.value);
        let accent_at = info.and_then(|info| info.top_accent_attachments?.get(id)).map_or(middle, |value| value.value);
        // A kern may change with the height of the script, but the bundled font has one for all heights.
        let kerns = info.and_then(|info| info.kern_infos?.get(id));
        let corners = kerns.map_or([None, None], |kerns| [kerns.bottom_right, kerns.top_right]);
        let script_kerns = corners.map(|corner| corner.and_then(|kern| kern.kern(0)).map_or(0, |value| value.value));
        let advance: i32 = tables.glyph_hor_advance(id).unwrap_or(0).into();
        let overhang = (i32::from(right) - advance).max(0);
        Measures { advance, top, bottom, italic, overhang, accent_at, script_kerns }
    }

    /// Its sturdier drawing for scripts, or for scripts of scripts.
    pub fn script_form(self, is_smallest: bool) -> Option<Sign<'a>> {
        let table = self.face.tables().tables().gsub?;
        let feature = table.features.into_iter().find(|feature| feature.tag == Tag::from_bytes(b"ssty"))?;
        let lookup = table.lookups.get(feature.lookup_indices.get(0)?)?;
        let id = lookup.subtables.into_iter::<SubstitutionSubtable<'_>>().find_map(|subtable| match subtable {
            SubstitutionSubtable::Alternate(forms) => {
                let forms = forms.alternate_sets.get(forms.coverage.get(self.id)?)?.alternates;
                forms.get(u16::from(is_smallest)).or(forms.get(0))
            }
            SubstitutionSubtable::Single(SingleSubstitution::Format2 { coverage, substitutes }) => {
                substitutes.get(coverage.get(self.id)?)
            }
            _ => None,
        })?;
        Some(Sign { id, ..self })
    }

    pub fn growth(self, upright: bool) -> Option<Growth<'a>> {
        let variants = self.face.tables().tables().math?.variants?;
        let constructions = if upright { variants.vertical_constructions } else { variants.horizontal_constructions };
        let construction = constructions.get(self.id)?;
        let form =
            |form: math::GlyphVariant| (Sign { id: form.variant_glyph, ..self }, form.advance_measurement.into());
        let piece = |part: math::GlyphPart| Piece {
            sign: Sign { id: part.glyph_id, ..self },
            length: part.full_advance.into(),
            connectors: (part.start_connector_length.into(), part.end_connector_length.into()),
            repeats: part.part_flags.extender(),
        };
        Some(Growth {
            forms: construction.variants.into_iter().map(form).collect(),
            pieces: construction.assembly.into_iter().flat_map(|assembly| assembly.parts).map(piece).collect(),
            least_overlap: variants.min_connector_overlap.into(),
        })
    }
}
