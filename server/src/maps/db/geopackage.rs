//! Reading GeoPackage files, which are SQLite databases of their own.

use std::path::Path;

use sqlx::sqlite::{SqliteConnectOptions, SqliteRow};
use sqlx::{AssertSqlSafe, Column, ConnectOptions, Row, query, query_as};
use stopa_geodata::drawing::Drawing;
use stopa_geodata::zabaged::Layer;
use stopa_geodata::{FileError, InFile, geojson, geopackage};

/// Reads each table of features as a layer, with its shapes in degrees.
pub async fn layers(file: &Path) -> Result<Vec<Layer>, FileError> {
    const FORMAT: &str = "a GeoPackage";
    let mut conn = SqliteConnectOptions::new()
        .filename(file)
        .read_only(true)
        .connect()
        .await
        .read_as(FORMAT, file)?;
    let select = "SELECT table_name, column_name, organization_coordsys_id
        FROM gpkg_geometry_columns
        JOIN gpkg_spatial_ref_sys USING (srs_id)";
    let tables: Vec<(String, String, i64)> = query_as(select)
        .fetch_all(&mut conn)
        .await
        .read_as(FORMAT, file)?;

    let mut layers = Vec::new();
    for (name, geometry_column, epsg) in tables {
        let decoder = geopackage::Decoder::from_epsg(epsg).in_file(file)?;
        let select_all = AssertSqlSafe(format!("SELECT * FROM \"{}\"", name.replace('"', "\"\"")));
        let rows = query(select_all)
            .fetch_all(&mut conn)
            .await
            .read_as(FORMAT, file)?;

        let mut drawings = Vec::new();
        for row in rows {
            let Some(cell) = row
                .try_get::<Option<&[u8]>, _>(geometry_column.as_str())
                .read_as(FORMAT, file)?
            else {
                continue;
            };
            let geometry = decoder
                .decode(cell)
                .ok_or_else(|| format!("the layer \"{name}\" has a damaged or curved shape"))
                .in_file(file)?;
            let attributes = text_attributes(&row);
            drawings.push(Drawing {
                name: geojson::name_among(&attributes),
                attributes,
                geometry,
            });
        }
        layers.push(Layer {
            file: file.to_owned(),
            name,
            drawings,
        });
    }
    Ok(layers)
}

/// Returns the name and the value of each of the row's cells that holds text.
fn text_attributes(row: &SqliteRow) -> Vec<(String, String)> {
    let attributes = row.columns().iter().filter_map(|column| {
        let text: String = row.try_get(column.ordinal()).ok()?;
        Some((column.name().to_owned(), text))
    });
    attributes.collect()
}
