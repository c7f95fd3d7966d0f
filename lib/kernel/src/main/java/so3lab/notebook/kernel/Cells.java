package so3lab.notebook.kernel;

import io.github.spencerpark.jupyter.channels.ShellReplyEnvironment;
import io.github.spencerpark.jupyter.kernel.display.DisplayData;
import io.github.spencerpark.jupyter.messages.ContentType;
import io.github.spencerpark.jupyter.messages.Message;
import io.github.spencerpark.jupyter.messages.MessageType;
import io.github.spencerpark.jupyter.messages.publish.PublishError;
import io.github.spencerpark.jupyter.messages.publish.PublishExecuteInput;
import io.github.spencerpark.jupyter.messages.publish.PublishExecuteResult;
import io.github.spencerpark.jupyter.messages.reply.ErrorReply;
import io.github.spencerpark.jupyter.messages.reply.ExecuteReply;
import io.github.spencerpark.jupyter.messages.request.ExecuteRequest;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import so3lab.notebook.shell.Stop;

/** Answers requests to run a cell, as Jupyter's messaging protocol says. */
final class Cells {
  private final LabKernel kernel;
  private final Channels channels;
  private final Outlet outlet;
  private final LiveBoards boards;
  private final History history = new History();

  /** The cells that were already queued when one failed. */
  private final Set<Message<?>> aborted = new HashSet<>();

  Cells(LabKernel kernel, Channels channels, Outlet outlet, LiveBoards boards) {
    this.kernel = kernel;
    this.channels = channels;
    this.outlet = outlet;
    this.boards = boards;
  }

  void listen() {
    channels.setHandler(MessageType.EXECUTE_REQUEST, this::run);
    channels.setHandler(MessageType.HISTORY_REQUEST, history::answer);
  }

  private void run(ShellReplyEnvironment env, Message<ExecuteRequest> message) {
    Stop.release();
    env.setBusyDeferIdle();
    if (aborted.remove(message)) {
      Channels.reply(env, MessageType.EXECUTE_REPLY, Map.of("status", "aborted"));
      return;
    }
    ExecuteRequest request = message.getContent();
    boolean heard = !request.isSilent();
    if (heard && request.shouldStoreHistory()) {
      history.add(request.getCode());
    }
    int count = history.size();
    Consumer<ContentType<?>> frontEnd =
        heard ? new Cap(output -> publish(env, output)) : Outlet.NOWHERE;
    outlet.open(env, frontEnd, request.isStdinEnabled());
    outlet.publish(new PublishExecuteInput(request.getCode(), count));
    boards.beforeCell(message);
    try {
      DisplayData value = kernel.eval("cell [" + count + "]", request.getCode());
      if (value != null) {
        outlet.publish(new PublishExecuteResult(count, value));
      }
      outlet.divert(Outlet.NOWHERE); // What was printed leaves before the reply.
      env.reply(new ExecuteReply(count, Map.of()));
    } catch (Exception e) {
      outlet.divert(frontEnd); // A board that was stopped may still hold the output.
      kernel.awaitStopped();
      // Before anyone hears of the error, so that a cell sent in answer to it is run.
      if (heard && request.shouldStopOnError()) {
        channels.waiting().stream()
            .filter(next -> next.getContent() instanceof ExecuteRequest)
            .forEach(aborted::add);
      }
      PublishError shown = PublishError.of(e, kernel::formatError);
      outlet.publish(shown);
      ErrorReply reply =
          new ErrorReply(shown.getErrorName(), shown.getErrorMessage(), shown.getStacktrace());
      reply.setExecutionCount(count);
      env.replyError(MessageType.EXECUTE_REPLY.error(), reply);
    }
  }

  private static <T> void publish(ShellReplyEnvironment env, ContentType<T> output) {
    MessageType<T> type = output.getType();
    env.publish(new Message<>(env.getContext(), type, type.getContentType().cast(output)));
  }
}
