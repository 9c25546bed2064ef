//! Writes sectors as a GeoPackage, which is a SQLite file of its own.

use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode};
use sqlx::{ConnectOptions, Connection, query};
use stopa_geodata::geopackage;
use stopa_protocol::Sector;

/// The tables that version 1.3 of the standard requires, and the one layer.
const SCHEMA: &str = r#"
    PRAGMA application_id = 1196444487;
    PRAGMA user_version = 10300;
    CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER PRIMARY KEY,
        organization TEXT NOT NULL, organization_coordsys_id INTEGER NOT NULL,
        definition TEXT NOT NULL, description TEXT);
    INSERT INTO gpkg_spatial_ref_sys
        (srs_name, srs_id, organization, organization_coordsys_id, definition, description)
        VALUES
        ('Undefined Cartesian', -1, 'NONE', -1, 'undefined', NULL),
        ('Undefined geographic', 0, 'NONE', 0, 'undefined', NULL),
        ('WGS 84', 4326, 'EPSG', 4326,
            'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],' ||
            'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]',
            NULL);
    CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL,
        identifier TEXT UNIQUE, description TEXT DEFAULT '',
        last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
        min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
        srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
    INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id)
        VALUES ('sectors', 'features', 'sectors', 4326);
    CREATE TABLE gpkg_geometry_columns (
        table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name),
        column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
        srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
        z TINYINT NOT NULL, m TINYINT NOT NULL,
        PRIMARY KEY (table_name, column_name));
    INSERT INTO gpkg_geometry_columns
        (table_name, column_name, geometry_type_name, srs_id, z, m)
        VALUES ('sectors', 'geom', 'MULTIPOLYGON', 4326, 0, 0);
    CREATE TABLE sectors (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom MULTIPOLYGON,
        id TEXT, terrain TEXT, area_ha DOUBLE, percent MEDIUMINT, state TEXT, unit TEXT);
"#;

/// Returns the content of a GeoPackage that has the sectors as its one layer.
pub async fn of_sectors(sectors: &[Sector]) -> anyhow::Result<Vec<u8>> {
    let file = tempfile::NamedTempFile::new()?;
    let mut conn = SqliteConnectOptions::new()
        .filename(file.path())
        .journal_mode(SqliteJournalMode::Off)
        .connect()
        .await?;
    sqlx::raw_sql(SCHEMA).execute(&mut conn).await?;
    let insert = "INSERT INTO sectors (fid, geom, id, terrain, area_ha, percent, state, unit)
        VALUES (NULL, $1, $2, $3, $4, $5, $6, $7)";
    let mut tx = conn.begin().await?;
    for sector in sectors {
        query(insert)
            .bind(geopackage::encode(&sector.shape))
            .bind(&sector.name)
            .bind(sector.terrain.as_str())
            .bind(sector.area_ha)
            .bind(sector.percent)
            .bind(sector.state.as_str())
            .bind(sector.unit.map(|unit| unit.as_str()))
            .execute(&mut *tx)
            .await?;
    }
    tx.commit().await?;
    conn.close().await?;
    Ok(tokio::fs::read(file.path()).await?)
}
