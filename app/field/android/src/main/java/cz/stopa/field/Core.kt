package cz.stopa.field

import android.content.BroadcastReceiver
import android.content.Context
import android.content.Intent
import android.os.Handler
import android.os.Looper
import android.os.PowerManager
import android.util.Log
import org.json.JSONObject
import kotlin.concurrent.thread

/** Starts the Rust side, whatever has started the process, and carries out its orders. */
object Core {
    val main: Handler = Handler(Looper.getMainLooper())
    private var isStarted: Boolean = false
    private const val AWAKE_MS: Long = 30_000

    @Synchronized
    fun start(caller: Context) {
        if (isStarted) return
        isStarted = true
        val context: Context = caller.getApplicationContext()
        // A backup would put this phone's identity and login on another.
        Native.start(context.getNoBackupFilesDir().getPath())
        thread(isDaemon = true, name = "stopa-orders") {
            generateSequence { Native.nextOrder() }.forEach { json -> main.post { attempt { obey(context, JSONObject(json)) } } }
        }
    }

    /** Keeps the phone awake for long enough to act on it. */
    fun signal(
        context: Context,
        name: String,
        fields: Map<String, Any?> = emptyMap(),
    ) {
        start(context)
        if (name != "checks") wakeLock(context).acquire(AWAKE_MS)
        Native.signal(JSONObject(fields + ("signal" to name)).toString())
    }

    fun wakeLock(context: Context): PowerManager.WakeLock =
        (context.getSystemService(Context.POWER_SERVICE) as PowerManager).newWakeLock(PowerManager.PARTIAL_WAKE_LOCK, "stopa:field")

    /** The system may refuse nearly anything, and one refusal must not end the process. */
    fun attempt(action: () -> Unit): Boolean = runCatching(action).onFailure { Log.w("Stopa", it) }.isSuccess

    private fun obey(
        context: Context,
        order: JSONObject,
    ) {
        when (order.getString("order")) {
            "names" -> Notifications.name(context, order)
            "duty" -> DutyService.follow(context, order)
            "rest" -> DutyService.follow(context, null)
            "locate" -> DutyService.locate()
            "alarm" -> Alarm.sound(context, order)
            "quiet" -> Alarm.sound(context, null)
            "notify" -> Notifications.notify(context, order)
            "errand" -> Errands.run(context, order)
        }
    }
}

/** After a restart or an update, Rust orders the service back if the status asks for it. */
class BootReceiver : BroadcastReceiver() {
    override fun onReceive(
        context: Context,
        intent: Intent,
    ) {
        Core.signal(context, "network")
        val pending: PendingResult = goAsync()
        Core.main.postDelayed({ pending.finish() }, 5_000)
    }
}
