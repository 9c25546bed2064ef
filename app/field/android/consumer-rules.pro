# Rust finds these by name.
-keep class cz.stopa.field.Native { *; }
-keep class cz.stopa.field.glue.FieldPlugin { *; }
