import cz.stopa.field.Native
import kotlin.concurrent.thread

/** Passes each line of its input on as a signal, and prints each order. */
fun main(arguments: Array<String>) {
    Native.start(arguments[0])
    thread(isDaemon = true) { generateSequence { Native.nextOrder() }.forEach(::println) }
    generateSequence { readlnOrNull() }.forEach { Native.signal(it) }
}
