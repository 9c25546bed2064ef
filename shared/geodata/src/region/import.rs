//! Builds a region from OpenStreetMap and an elevation model.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use geo::{
    BooleanOps, BoundingRect, CoordsIter, Densify, Euclidean, Intersects, MapCoords, MultiPolygon,
    Rect,
};
use rayon::prelude::*;
use stopa_coordinates::Zone;
use stopa_domain::{GroundClass, Position};
use stopa_locator::{Gazetteer, Index};
use stopa_planner::hectares;
use stopa_planner::lattice::{Lattice, rings};
use stopa_planner::raster::{Grid, Raster, grown};
use stopa_planner::routing::Road;
use stopa_planner::sectors::{self, Landscape, NotTiled};

use super::{
    ELEVATION, FEATURES, FORMAT_VERSION, GROUND, MANIFEST, MUNICIPALITIES, Manifest, OUTSIDE,
    PLACES, ROADS, SECTORS, backdrop, roads, sector_file,
};
use crate::dem::Mosaic;
use crate::drawing::{self, Drawing};
use crate::error::{FileError, InFile};
use crate::geotiff::{self, GeoKeys};
use crate::legend::Feature;
use crate::projection::{Projection, overlap};
use crate::tiles::{self, Heights, TileSet};
use crate::{ground, osm, zabaged};

const CELL_METRES: f64 = 5.0;
/// The largest area of the box around a region. A larger one would not fit in a laptop's memory.
const MAX_AREA_KM2: f64 = 25_000.0;
const MIN_AREA_HA: f64 = 1.0;

/// The files that a region is built from.
pub struct Sources {
    /// An OpenStreetMap extract.
    pub osm: Option<PathBuf>,
    /// Layers of the Czech base map.
    pub layers: Vec<zabaged::Layer>,
    /// The tiles of the elevation model.
    pub dems: Vec<PathBuf>,
    pub clip: Option<Clip>,
    /// Whether the region is made up for practice.
    pub fictional: bool,
}

/// The area that a region is cut to.
pub enum Clip {
    /// A box in degrees, x being the longitude.
    Box(Rect),
    /// A file with polygons.
    Outline(PathBuf),
}

/// The summary of a finished import.
#[derive(Debug)]
pub struct Imported {
    pub area_km2: f64,
    pub sectors: usize,
    pub warnings: Vec<String>,
}

/// Why a region cannot be built.
#[derive(Debug, thiserror::Error)]
pub enum ImportError {
    #[error("\"{0}\" cannot name a region; use up to 60 letters, digits, spaces, - and _")]
    Name(String),
    #[error(
        "the region would span {0:.0} km², and the limit is {MAX_AREA_KM2} km²; clip it with --bbox or --outline"
    )]
    TooLarge(f64),
    #[error("the region would be smaller than a hectare")]
    TooSmall,
    #[error(transparent)]
    File(#[from] FileError),
    #[error("the map could not be divided: {0}")]
    Sectors(#[from] NotTiled),
}

/// Builds the region `name` in the folder `regions`, telling `progress` of each pass. If it fails,
/// an earlier region of that name stays as it was.
pub fn import(
    regions: &Path,
    name: &str,
    sources: &Sources,
    progress: &dyn Fn(&str),
) -> Result<Imported, ImportError> {
    let is_allowed = |letter: char| letter.is_alphanumeric() || " -_".contains(letter);
    if name.trim() != name
        || !(1..=60).contains(&name.chars().count())
        || !name.chars().all(is_allowed)
    {
        return Err(ImportError::Name(name.to_owned()));
    }
    let mut warnings = Vec::new();
    let inputs = read_inputs(sources, &mut warnings, progress)?;

    let folder = regions.join(name);
    fs::create_dir_all(&folder).in_file(&folder)?;
    let lock = File::create(folder.join("import.lock")).in_file(&folder)?;
    lock.try_lock()
        .map_err(|_| FileError::new(&folder, "another import of this region is running"))?;
    let build = tempfile::Builder::new()
        .prefix("b")
        .rand_bytes(12)
        .tempdir_in(&folder)
        .in_file(&folder)?;

    let area_km2 = hectares(&inputs.manifest.outline) / 100.0;
    let (mut manifest, sectors) = write_build(build.path(), inputs, progress)?;
    manifest.build = build
        .path()
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned();
    publish(&folder, build, &manifest).in_file(&folder)?;
    super::Region::open(&folder)?.remove_other_builds();
    Ok(Imported {
        area_km2,
        sectors,
        warnings,
    })
}

/// All that has been read for a build.
struct Inputs {
    manifest: Manifest,
    utm: Projection,
    /// The box around the region. It is in degrees, as are the features and the roads.
    bounds: Rect,
    features: Vec<Feature>,
    roads: Vec<Road>,
    places: Gazetteer,
    municipalities: Vec<stopa_protocol::Municipality>,
    grid: Grid,
    elevation: Raster<f32>,
}

/// Reads the sources, settles the region's outline, and drops what lies outside.
fn read_inputs(
    sources: &Sources,
    warnings: &mut Vec<String>,
    progress: &dyn Fn(&str),
) -> Result<Inputs, ImportError> {
    let first_dem = sources
        .dems
        .first()
        .map_or(Path::new("--dem"), PathBuf::as_path);
    let clip = match &sources.clip {
        Some(Clip::Box(area)) => Some(MultiPolygon::from(*area)),
        Some(Clip::Outline(path)) => Some(read_outline(path)?),
        None => None,
    };
    progress("Opening the elevation model");
    let mosaic = Mosaic::open(&sources.dems)?;
    progress("Reading the map");
    let clip_box = clip.as_ref().and_then(BoundingRect::bounding_rect);
    let (map, map_file) = read_map(sources, clip_box, warnings)?;
    let no_map = if clip.is_some() {
        "it has no map inside the clipping area"
    } else {
        "it has no roads, water or cover"
    };
    let mapped = match map.extent {
        Some(extent) if !map.features.is_empty() => overlap(extent, clip_box.unwrap_or(extent)),
        _ => None,
    };
    let mapped = mapped.ok_or(no_map).in_file(map_file)?;
    if map.broken_areas > 0 {
        warnings.push(format!(
            "{} areas lack part of their border in the map file, and are left out.",
            map.broken_areas
        ));
    }

    let no_heights = || {
        let cause = format!(
            "it has no heights for the map, which spans {}",
            describe_span(mapped)
        );
        FileError::new(first_dem, cause)
    };
    let bounds = mosaic
        .footprint()
        .and_then(|footprint| overlap(footprint, mapped))
        .ok_or_else(no_heights)?;
    if bounds != mapped {
        warnings.push(format!(
            "The map spans {}, but the region ends with the heights: {}.",
            describe_span(mapped),
            describe_span(bounds)
        ));
    }
    let centre = Position::new(bounds.center().y, bounds.center().x).in_file(map_file)?;
    let epsg = Zone::of(centre).epsg();
    let utm = Projection::from_epsg(epsg).in_file(map_file)?;
    let outline = outline_in_metres(bounds, clip, &utm);
    let area = validate_size(&outline)?;

    progress("Resampling heights and filling voids");
    let elevation = mosaic
        .resample(grown(area, 100.0), &utm)?
        .ok_or_else(no_heights)?;
    if elevation.filled_share > 0.02 {
        warnings.push(format!(
            "{:.0} % of the heights were missing, and are interpolated.",
            elevation.filled_share * 100.0
        ));
    }

    let touches_region =
        |extent: Option<Rect>| extent.is_some_and(|extent| extent.intersects(&bounds));
    let mut roads = map.roads;
    roads.retain(|road| touches_region(road.line.bounding_rect()));
    let mut features = map.features;
    features.retain(|feature| touches_region(feature.geometry.bounding_rect()));
    ground::sort(&mut features);
    let [low, high] = [bounds.min(), bounds.max()]
        .map(|corner| Position::new(corner.y, corner.x).in_file(map_file));
    let places = Index::from(map.places).cut([low?, high?]);
    let mut municipalities = map.municipalities;
    municipalities.retain(|town| outline.intersects(&utm.place(town.position)));

    let manifest = Manifest {
        format_version: FORMAT_VERSION,
        build: String::new(),
        epsg,
        outline,
        elevation_gaps: elevation.gaps,
        fictional: sources.fictional,
        attribution: attribution(sources),
    };
    Ok(Inputs {
        manifest,
        utm,
        bounds,
        features,
        roads,
        places,
        municipalities,
        grid: Grid::covering(area, CELL_METRES),
        elevation: elevation.heights,
    })
}

/// Returns the region's outline: what `clip` leaves of `bounds`, both in degrees.
fn outline_in_metres(bounds: Rect, clip: Option<MultiPolygon>, utm: &Projection) -> MultiPolygon {
    let degrees = match clip {
        Some(clip) => clip.intersection(&bounds.to_polygon()),
        None => MultiPolygon::from(bounds),
    };
    let metres = Euclidean
        .densify(&degrees, 0.01)
        .map_coords(|point| utm.project(point));
    Lattice::DECIMETRES.enclosed_by(metres.iter().flat_map(rings))
}

/// Returns the box around an outline, unless the region would be too small or too large.
fn validate_size(outline: &MultiPolygon) -> Result<Rect, ImportError> {
    let area = outline.bounding_rect().ok_or(ImportError::TooSmall)?;
    if hectares(outline) < MIN_AREA_HA {
        return Err(ImportError::TooSmall);
    }
    let area_km2 = hectares(&area) / 100.0;
    if area_km2 > MAX_AREA_KM2 {
        return Err(ImportError::TooLarge(area_km2));
    }
    Ok(area)
}

/// Returns the credit that the map must show for its sources.
fn attribution(sources: &Sources) -> String {
    let mut credits = Vec::new();
    if sources.osm.is_some() && !sources.fictional {
        credits.push("© OpenStreetMap contributors");
    }
    if !sources.layers.is_empty() {
        credits.push("ZABAGED © ČÚZK");
    }
    credits.join(", ")
}

/// Reads all polygons of a file as one area.
fn read_outline(path: &Path) -> Result<MultiPolygon, FileError> {
    let drawings = drawing::read_file(path)?;
    let polygons: Vec<_> = drawings.iter().flat_map(Drawing::polygons).collect();
    let near = polygons
        .iter()
        .find_map(|polygon| polygon.coords_iter().next());
    let lattice = Lattice::degrees(near.unwrap_or_default());

    let valid: Vec<_> = polygons
        .iter()
        .flat_map(|polygon| lattice.enclosed_by(rings(polygon)))
        .collect();
    let outline = lattice.union(&valid);
    if outline.0.is_empty() {
        return Err(FileError::new(path, "it holds no polygon to clip to"));
    }
    Ok(outline)
}

/// Reads OpenStreetMap and the layers into one map. Also returns the file to name in errors about
/// that map.
fn read_map<'a>(
    sources: &'a Sources,
    clip: Option<Rect>,
    warnings: &mut Vec<String>,
) -> Result<(osm::Map, &'a Path), FileError> {
    let mut map = match &sources.osm {
        Some(path) => osm::read(path, clip)?,
        None => osm::Map::default(),
    };
    let mut corners = Vec::new();
    for layer in &sources.layers {
        let (features, unknown) = zabaged::features(layer);
        if unknown > 0 {
            warnings.push(format!(
                "{unknown} features of the layer \"{}\" have no ZABAGED class code, and are left out.",
                layer.name
            ));
        }
        for bounds in features
            .iter()
            .filter_map(|feature| feature.geometry.bounding_rect())
        {
            corners.extend([bounds.min(), bounds.max()]);
        }
        // Two maps of the same roads would not join, and only OpenStreetMap knows their rules.
        if sources.osm.is_none() {
            map.roads.extend(roads::official(&features));
        }
        map.features.extend(features);
    }
    let layers_extent = geo::LineString(corners).bounding_rect();
    if layers_extent.is_none()
        && let Some(layer) = sources.layers.first()
    {
        return Err(FileError::new(
            &layer.file,
            "it has no ZABAGED class code, such as LPSTROM, in a layer's name or in an attribute \"kod\" or \"class\"",
        ));
    }
    map.extent = map.extent.or(layers_extent);
    let first_layer_file = sources.layers.first().map(|layer| &layer.file);
    let map_file = sources.osm.as_ref().or(first_layer_file);
    Ok((map, map_file.map_or(Path::new("--osm"), PathBuf::as_path)))
}

/// Describes a box in words, for messages.
fn describe_span(degrees: Rect) -> String {
    let min = degrees.min();
    let max = degrees.max();
    format!(
        "latitudes {:.2} to {:.2} and longitudes {:.2} to {:.2}",
        min.y, max.y, min.x, max.x
    )
}

/// Writes all files of a build but the manifest. Returns the manifest and the count of sectors.
fn write_build(
    folder: &Path,
    inputs: Inputs,
    progress: &dyn Fn(&str),
) -> Result<(Manifest, usize), ImportError> {
    let Inputs {
        manifest,
        utm,
        bounds,
        features: in_degrees,
        roads,
        places,
        municipalities,
        grid,
        elevation,
    } = inputs;
    progress("Drawing the map, and dividing the ground into sectors");
    let features = features_in_metres(&in_degrees, &utm);
    let heights = Heights {
        elevation: &elevation,
        utm: &utm,
    };
    let draw = move || {
        tiles::write_map(
            &folder.join(TileSet::Map.file_name()),
            bounds,
            &in_degrees,
            &heights,
        )?;
        tiles::write_terrain(&folder.join(TileSet::Terrain.file_name()), bounds, &heights)
    };
    let divide = || {
        let cover = ground::cover(grid, &features);
        let lines = ground::visible_lines(&features);
        let land = Landscape {
            outline: &manifest.outline,
            lines: &lines,
            cover: &cover,
            elevation: &elevation,
        };
        sectors::divide(&land).map(|sectors| (sectors, cover))
    };
    // Most of the dividing has use for only one core.
    let (divided, drawn) = rayon::join(divide, draw);
    let (sectors, mut cover) = divided?;
    drawn?;
    let count = sectors.len();
    sector_file::write(&folder.join(SECTORS), sectors)?;

    progress("Joining the roads");
    roads::write(&folder.join(ROADS), roads, &utm, &cover)?;

    fs::write(folder.join(PLACES), Gazetteer::write(&[places])).in_file(folder)?;
    let municipalities_json = serde_json::to_vec(&municipalities).in_file(folder)?;
    fs::write(folder.join(MUNICIPALITIES), municipalities_json).in_file(folder)?;

    progress("Computing friction");
    ground::add_obstacles_and_ways(&mut cover, &features);
    let keys = GeoKeys::projected(manifest.epsg);
    let codes = ground_codes(&cover, &manifest.outline);
    geotiff::write_bytes(&folder.join(GROUND), &codes, &keys, OUTSIDE)?;
    geotiff::write_floats(&folder.join(ELEVATION), elevation, &keys)?;
    backdrop::write(&folder.join(FEATURES), features)?;
    Ok((manifest, count))
}

/// Projects features to metres, and drops those with a point that has no place in `utm`.
fn features_in_metres(in_degrees: &[Feature], utm: &Projection) -> Vec<Feature> {
    let project = |feature: &Feature| Feature {
        geometry: feature.geometry.map_coords(|point| utm.project(point)),
        ..feature.clone()
    };
    let mut features: Vec<_> = in_degrees.par_iter().map(project).collect();
    features.retain(|feature| {
        feature
            .geometry
            .coords_iter()
            .all(|point| (point.x + point.y).is_finite())
    });
    features
}

/// Returns each cell's code as it is stored, with [`OUTSIDE`] beyond the outline.
fn ground_codes(ground: &Raster<GroundClass>, outline: &MultiPolygon) -> Raster<u8> {
    let mut codes = Raster::filled(ground.grid, OUTSIDE);
    for cell in outline
        .iter()
        .flat_map(|part| ground.grid.runs_inside(part))
        .flatten()
    {
        codes.values[cell] = ground.values[cell].code();
    }
    codes
}

/// Makes `build` the region's current one, in a way that a power cut cannot leave half done.
fn publish(
    folder: &Path,
    mut build: tempfile::TempDir,
    manifest: &Manifest,
) -> std::io::Result<()> {
    let draft = build.path().join(MANIFEST);
    fs::write(&draft, serde_json::to_vec(manifest)?)?;
    for file in fs::read_dir(build.path())? {
        File::options().write(true).open(file?.path())?.sync_all()?;
    }
    fs::rename(&draft, folder.join(MANIFEST))?;
    build.disable_cleanup(true);
    Ok(())
}
