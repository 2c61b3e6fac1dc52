import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** As much JSON as a request has, since the JDK reads none. Escapes are skipped, not decoded. */
final class Json {
    private final String text;
    private int at;

    Json(String text) {
        this.text = text;
    }

    Object read() {
        if (eat('[')) {
            List<Object> items = new ArrayList<>();
            while (!eat(']')) {
                items.add(read());
                eat(',');
            }
            return items;
        }
        if (eat('{')) {
            Map<Object, Object> members = new HashMap<>();
            while (!eat('}')) {
                Object key = read();
                eat(':');
                members.put(key, read());
                eat(',');
            }
            return members;
        }
        boolean isString = eat('"');
        int start = at;
        while ((isString ? "\"" : ",]}").indexOf(text.charAt(at)) < 0) {
            at += text.charAt(at) == '\\' ? 2 : 1;
        }
        return text.substring(start, isString ? at++ : at);
    }

    private boolean eat(char symbol) {
        while (text.charAt(at) == ' ') {
            at++;
        }
        boolean isNext = text.charAt(at) == symbol;
        at += isNext ? 1 : 0;
        return isNext;
    }
}
