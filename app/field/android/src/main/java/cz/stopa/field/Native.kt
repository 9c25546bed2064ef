package cz.stopa.field

/** The Rust library. Signals and orders are JSON: see `signals.rs` and `orders.rs`. */
object Native {
    init {
        System.loadLibrary("stopa_app")
    }

    @JvmStatic external fun start(folder: String)

    @JvmStatic external fun signal(json: String)

    /** Waits for one. */
    @JvmStatic external fun nextOrder(): String?
}
