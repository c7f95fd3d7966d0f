package so3lab.notebook.kernel;

import io.github.spencerpark.jupyter.channels.ShellReplyEnvironment;
import io.github.spencerpark.jupyter.kernel.JupyterIO;
import io.github.spencerpark.jupyter.messages.ContentType;
import io.github.spencerpark.jupyter.messages.publish.PublishStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import so3lab.notebook.shell.Private;
import so3lab.notebook.shell.Stop;

/**
 * Where all that users' code prints and displays goes.
 *
 * <p>One thread of its own does the sending, since an interrupt in the middle of a message can
 * break the socket. Printed lines are gathered for a moment, since a flood of messages makes the
 * socket drop some, and among them the one that says that the cell has ended.
 */
final class Outlet extends ShellReplyEnvironment {
  private static final int GATHER_MILLIS = 20;
  private static final int MOST_GATHERED = 1 << 16;
  static final Consumer<ContentType<?>> NOWHERE = unused -> {};

  private final ScheduledExecutorService sender = Executors.newSingleThreadScheduledExecutor();
  private final JupyterIO io;
  private volatile ShellReplyEnvironment request;

  // Only the sender touches these.
  private final StringBuilder gathered = new StringBuilder();
  private PublishStream.StreamType stream;
  private Consumer<ContentType<?>> sink = NOWHERE;

  Outlet(JupyterIO io) {
    super(null, null, null, null);
    this.io = io;
    Private.call(io, "setEnv", this);
  }

  /** Takes over the standard streams until the request has been answered. */
  void open(ShellReplyEnvironment env, Consumer<ContentType<?>> target, boolean mayAsk) {
    PrintStream out = System.out;
    PrintStream err = System.err;
    InputStream in = System.in;
    request = env;
    divert(target);
    Private.call(io, "setJupyterInEnabled", mayAsk);
    System.setOut(io.out);
    System.setErr(io.err);
    System.setIn(io.in);
    env.defer(
        () -> {
          divert(NOWHERE);
          System.setOut(out);
          System.setErr(err);
          System.setIn(in);
        });
  }

  /** Sends all further output to the target, and returns where it went before. */
  Consumer<ContentType<?>> divert(Consumer<ContentType<?>> target) {
    return CompletableFuture.supplyAsync(
            () -> {
              flush();
              Consumer<ContentType<?>> before = sink;
              sink = target;
              return before;
            },
            sender)
        .join();
  }

  /** Runs a job that sends messages, after all output so far, and out of an interrupt's reach. */
  void send(Runnable job) {
    onSender(
        () -> {
          flush();
          job.run();
        });
  }

  @Override
  public <T extends ContentType<T>> void publish(T content) {
    if (Stop.isAbandoned() || Thread.currentThread() instanceof WarmUp) {
      return;
    }
    if (content instanceof PublishStream printed) {
      onSender(() -> gather(printed));
    } else {
      send(() -> sink.accept(content));
    }
  }

  @Override
  public String readFromStdIn(String prompt, boolean isPassword) {
    onSender(this::flush);
    return request.readFromStdIn(prompt, isPassword);
  }

  private void onSender(Runnable job) {
    CompletableFuture.runAsync(job, sender).join();
  }

  private void gather(PublishStream printed) {
    if (printed.getStreamType() != stream || gathered.length() > MOST_GATHERED) {
      flush();
    }
    if (gathered.isEmpty()) {
      var unused = sender.schedule(this::flush, GATHER_MILLIS, TimeUnit.MILLISECONDS);
    }
    stream = printed.getStreamType();
    gathered.append(printed.getText());
  }

  private void flush() {
    if (!gathered.isEmpty()) {
      sink.accept(new PublishStream(stream, gathered.toString()));
      gathered.setLength(0);
    }
  }
}
