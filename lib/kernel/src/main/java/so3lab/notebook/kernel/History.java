package so3lab.notebook.kernel;

import io.github.spencerpark.jupyter.channels.ShellReplyEnvironment;
import io.github.spencerpark.jupyter.messages.Message;
import io.github.spencerpark.jupyter.messages.MessageType;
import io.github.spencerpark.jupyter.messages.request.HistoryRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The code of the cells that this kernel has run, numbered from 1. Their outputs are not kept. */
final class History {
  private static final int SESSION = 1;

  private final List<String> cells = new ArrayList<>();

  void add(String code) {
    cells.add(code);
  }

  int size() {
    return cells.size();
  }

  void answer(ShellReplyEnvironment env, Message<HistoryRequest> message) {
    env.setBusyDeferIdle();
    HistoryRequest request = message.getContent();
    List<List<Object>> entries = new ArrayList<>();
    for (int number : find(request)) {
      Object entry = request.includeOutput() ? Arrays.asList(code(number), null) : code(number);
      entries.add(List.of(SESSION, number, entry));
    }
    Channels.reply(env, MessageType.HISTORY_REPLY, Map.of("status", "ok", "history", entries));
  }

  private List<Integer> find(HistoryRequest request) {
    var numbers = IntStream.rangeClosed(1, size()).boxed();
    if (request instanceof HistoryRequest.Range range) {
      // Session 0 is the present one. A limit that was left out arrives as 0.
      boolean ours = range.getSessionIndex() == 0 || range.getSessionIndex() == SESSION;
      int stop = range.getStop() > 0 ? range.getStop() : Integer.MAX_VALUE;
      return numbers.filter(n -> ours && n >= range.getStart() && n < stop).toList();
    }
    if (request instanceof HistoryRequest.Search search) {
      Pattern pattern = glob(search.getPattern() == null ? "*" : search.getPattern());
      return last(
          search.getMaxReturnLength(),
          numbers
              .filter(n -> pattern.matcher(code(n)).matches())
              .filter(n -> !search.filterUnique() || cells.lastIndexOf(code(n)) == n - 1)
              .toList());
    }
    return last(((HistoryRequest.Tail) request).getMaxReturnLength(), numbers.toList());
  }

  private String code(int number) {
    return cells.get(number - 1);
  }

  private static List<Integer> last(int most, List<Integer> all) {
    return most > 0 && most < all.size() ? all.subList(all.size() - most, all.size()) : all;
  }

  private static Pattern glob(String text) {
    return Pattern.compile(
        Pattern.quote(text).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"), Pattern.DOTALL);
  }
}
