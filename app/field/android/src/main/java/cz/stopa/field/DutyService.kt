package cz.stopa.field

import android.app.Notification
import android.app.Service
import android.content.Context
import android.content.Intent
import android.content.pm.ServiceInfo
import android.location.Location
import android.location.LocationListener
import android.location.LocationManager
import android.net.ConnectivityManager
import android.net.Network
import android.os.BatteryManager
import android.os.Build
import android.os.Bundle
import android.os.IBinder
import android.os.Looper
import android.os.PowerManager
import android.os.SystemClock
import org.json.JSONObject

/** Keeps the process, its connection and the receiver alive with no window. It needs no Google services. */
class DutyService : Service() {
    private val locations: LocationManager by lazy { getSystemService(Context.LOCATION_SERVICE) as LocationManager }
    private val networks: ConnectivityManager by lazy { getSystemService(Context.CONNECTIVITY_SERVICE) as ConnectivityManager }
    private val battery: BatteryManager by lazy { getSystemService(Context.BATTERY_SERVICE) as BatteryManager }
    private val awake: PowerManager.WakeLock by lazy { Core.wakeLock(this).also { it.setReferenceCounted(false) } }
    private val steady: LocationListener = listener()
    private val once: LocationListener = listener()
    private var intervalMs: Long = 0

    private val onNetwork: ConnectivityManager.NetworkCallback =
        object : ConnectivityManager.NetworkCallback() {
            override fun onAvailable(network: Network): Unit = Core.signal(this@DutyService, "network")
        }

    override fun onCreate() {
        super.onCreate()
        running = this
        Core.start(this)
        networks.registerDefaultNetworkCallback(onNetwork)
    }

    override fun onStartCommand(
        intent: Intent?,
        flags: Int,
        id: Int,
    ): Int {
        // With no intent the system has started it again, and Rust's first order is on its way.
        carryOut(duty ?: JSONObject())
        if (duty == null && intent != null) stopSelf() else askOnce()
        return START_STICKY
    }

    override fun onDestroy() {
        running = null
        listOf(steady, once).forEach { locations.removeUpdates(it) }
        networks.unregisterNetworkCallback(onNetwork)
        awake.release()
        // A new order may have come while it was stopping.
        Core.attempt { revive(this) }
        super.onDestroy()
    }

    override fun onBind(intent: Intent?): IBinder? = null

    private fun carryOut(order: JSONObject) {
        val notification: Notification = Notifications.builder(this, Notifications.DUTY, order).setOngoing(true).build()
        // With no permission to locate, the connection must live all the same.
        val fallback: Int = if (Build.VERSION.SDK_INT >= 34) ServiceInfo.FOREGROUND_SERVICE_TYPE_SPECIAL_USE else 0
        listOf(ServiceInfo.FOREGROUND_SERVICE_TYPE_LOCATION, fallback).any { Core.attempt { startForeground(ID, notification, it) } }
        if (order.optBoolean("stays_awake")) awake.acquire() else awake.release()
        val wantedMs: Long = order.optLong("interval_ms")
        if (wantedMs == intervalMs) return
        listOf(steady, once).forEach { locations.removeUpdates(it) }
        val provider: String = if (order.optBoolean("is_tracking")) LocationManager.GPS_PROVIDER else providers().last()
        val request: () -> Unit = { locations.requestLocationUpdates(provider, wantedMs, 0f, steady, Looper.getMainLooper()) }
        intervalMs = if (wantedMs > 0 && Core.attempt(request)) wantedMs else 0
    }

    /** The least power last. */
    private fun providers(): List<String> =
        listOf(LocationManager.GPS_PROVIDER) + listOf(LocationManager.NETWORK_PROVIDER).filter { locations.isProviderEnabled(it) }

    @Suppress("DEPRECATION")
    private fun askOnce() {
        val order: JSONObject = duty?.takeIf { it.optLong("interval_ms") > 0 } ?: return
        // The permission may have come since.
        if (intervalMs == 0L) carryOut(order)
        val usable: List<String> = if (order.optBoolean("is_tracking")) providers().take(1) else providers()
        val isAsked: Boolean = Core.attempt { usable.forEach { locations.requestSingleUpdate(it, once, Looper.getMainLooper()) } }
        if (!isAsked || !locations.isLocationEnabled()) Core.signal(this, "no-fix")
        // Indoors no fix may ever come.
        Core.main.postDelayed({ locations.removeUpdates(once) }, LONGEST_TRY_MS)
    }

    // Android 10 has no defaults for the last three.
    @Suppress("OVERRIDE_DEPRECATION")
    private fun listener(): LocationListener =
        object : LocationListener {
            override fun onLocationChanged(fix: Location) {
                // The first is often one that the system has kept, for as long as the interval.
                if (SystemClock.elapsedRealtimeNanos() - fix.getElapsedRealtimeNanos() > OLDEST_FIX_NS) return
                val accuracy: Float? = if (fix.hasAccuracy()) fix.getAccuracy() else null
                val place = mapOf("lat" to fix.getLatitude(), "lon" to fix.getLongitude(), "accuracy" to accuracy)
                val charge: Int = battery.getIntProperty(BatteryManager.BATTERY_PROPERTY_CAPACITY)
                Core.signal(this@DutyService, "fix", place + ("battery" to charge))
            }

            override fun onProviderDisabled(provider: String): Unit = Core.signal(this@DutyService, "no-fix")

            override fun onProviderEnabled(provider: String): Unit = Unit

            override fun onStatusChanged(
                provider: String?,
                status: Int,
                extras: Bundle?,
            ): Unit = Unit
        }

    companion object {
        private const val ID: Int = 1
        private const val LONGEST_TRY_MS: Long = 25_000
        private const val OLDEST_FIX_NS: Long = 60_000_000_000
        private var duty: JSONObject? = null
        private var running: DutyService? = null

        /** Null stops it. */
        fun follow(
            context: Context,
            order: JSONObject?,
        ) {
            duty = order
            if (order == null) running?.stopSelf() else running?.carryOut(order) ?: revive(context)
        }

        /** Starts it if it should run but the system has refused so far. */
        fun revive(context: Context) {
            if (duty != null && running == null) context.startForegroundService(Intent(context, DutyService::class.java))
        }

        fun locate() {
            running?.askOnce()
        }
    }
}
