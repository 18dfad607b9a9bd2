//! What the colours of a PDF mean: its output intent and colour spaces.

use super::sheet::Sheet;
use super::{Pdf, Profile, deflated, text};
use crate::media::deflate;
use crate::style::Settings;
use lopdf::{Dictionary, Object, Stream, dictionary};

/// A compact profile that Clinton Ingram gave to the public domain (CC0).
const SRGB: &[u8] = include_bytes!("sRGB-v4.icc");

/// Makes what a form paints in RGB black take black ink alone.
fn set_in_black_ink(form: &mut Stream) -> lopdf::Result<()> {
    let mut content = lopdf::content::Content::decode(&form.get_plain_content()?)?;
    for operation in &mut content.operations {
        let is_black = operation.operands.len() == 3
            && operation.operands.iter().all(|channel| channel.as_float().is_ok_and(|value| value == 0.0));
        if is_black && matches!(operation.operator.as_str(), "scn" | "SCN") {
            let operator = if operation.operator == "scn" { "k" } else { "K" };
            *operation = lopdf::content::Operation::new(operator, [0, 0, 0, 1].map(Object::Integer).to_vec());
        }
    }
    *form = deflated(form.dict.clone(), deflate(&content.encode()?));
    Ok(())
}

impl Pdf {
    /// The output intent, and the colour spaces that pages name.
    pub(super) fn add_colors(
        &mut self,
        settings: &Settings,
        profile: Option<&Profile>,
        sheet: &Sheet,
    ) -> lopdf::Result<()> {
        let standard = settings.pdf_standard;
        let mut embed = |data: &[u8], components: u8| {
            self.document.add_object(deflated(dictionary! { "N" => i64::from(components) }, deflate(data)))
        };
        let mut spaces = Dictionary::new();
        let intent = match profile {
            Some(profile) => Some((embed(&profile.data, profile.components), "Custom", profile.name.as_str())),
            None => standard.archive.map(|_| (embed(SRGB, 3), "sRGB", "sRGB IEC61966-2.1")),
        };
        // Under a press's intent, RGB has a meaning only if its own profile is given.
        let default_rgb = (standard.print || profile.is_some())
            .then(|| Object::Array(vec!["ICCBased".into(), embed(SRGB, 3).into()]));
        default_rgb.iter().for_each(|space| spaces.set("DefaultRGB", space.clone()));
        // A vector picture is a form, which has resources and colours of its own.
        let streams = self.document.objects.values_mut().filter_map(|object| object.as_stream_mut().ok());
        for form in streams
            .filter(|stream| stream.dict.get(b"Subtype").and_then(Object::as_name).is_ok_and(|name| name == b"Form"))
        {
            if let (Some(space), Ok(own)) =
                (&default_rgb, form.dict.get_mut(b"Resources").and_then(Object::as_dict_mut))
            {
                let mut named =
                    own.remove(b"ColorSpace").and_then(|named| named.as_dict().ok().cloned()).unwrap_or_default();
                named.set("DefaultRGB", space.clone());
                own.set("ColorSpace", named);
            }
            if sheet.black_ink {
                set_in_black_ink(form)?;
            }
        }
        if sheet.marks.is_some() {
            let tint = dictionary! { "FunctionType" => 2, "Domain" => vec![0.into(), 1.into()], "C0" => vec![1.into()], "C1" => vec![0.into()], "N" => 1 };
            spaces.set("Registration", vec!["Separation".into(), "All".into(), "DeviceGray".into(), tint.into()]);
        }
        self.resources.set("ColorSpace", spaces);
        let kind = if standard.archive.is_some() { "GTS_PDFA1" } else { "GTS_PDFX" };
        if let Some((id, condition, name)) = intent {
            let intent = dictionary! { "Type" => "OutputIntent", "S" => kind, "OutputConditionIdentifier" => text(condition), "Info" => text(name), "DestOutputProfile" => id };
            self.catalog.set("OutputIntents", vec![Object::from(intent)]);
        } else if standard.print {
            // printpdf misnames the profile's key, and adds keys that the standard does not know.
            let given = self.catalog.get_mut(b"OutputIntents")?.as_array_mut()?[0].as_dict_mut()?;
            let id = given.remove(b"DestinationOutputProfile").unwrap_or(Object::Null);
            given.remove(b"License");
            given.set("DestOutputProfile", id.clone());
            let stream = &mut self.document.get_object_mut(id.as_reference()?)?.as_stream_mut()?.dict;
            stream.remove(b"Range");
        }
        Ok(())
    }
}
