import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.security.AccessControlException;
import java.security.AccessController;
import java.security.Permission;
import java.security.PrivilegedAction;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** An interpreter of `sec` that leaves every decision about permissions to the JVM. */
@SuppressWarnings("removal")
public final class Adapter {
    private record Env(Object name, Object value, Env rest) {}

    private record Closure(Object name, Object param, Object body, Env env) {}

    private static final class Stop extends RuntimeException {
        Stop(String outcome) {
            super(outcome, null, false, false);
        }
    }

    private static boolean isPlain;

    private long fuel;
    private final StringJoiner decisions = new StringJoiner(",", "[", "]");

    public static void main(String[] arguments) throws IOException {
        isPlain = List.of(arguments).contains("--plain");
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line; (line = input.readLine()) != null; ) {
            System.out.println(new Adapter().answer((Map<?, ?>) new Json(line).read()));
        }
    }

    private String answer(Map<?, ?> request) {
        fuel = Long.parseLong((String) request.get("fuel"));
        String outcome = "value";
        try {
            evaluate(request.get("ast"), null);
        } catch (Stop stop) {
            outcome = stop.getMessage();
        } catch (StackOverflowError error) {
            // The JVM has no tail calls.
            outcome = "unknown";
        }
        return "{\"id\":" + request.get("id") + ",\"outcome\":\"" + outcome + "\",\"output\":" + decisions + "}";
    }

    private Object evaluate(Object term, Env env) {
        List<?> parts = (List<?>) term;
        return switch ((String) parts.get(0)) {
            case "var" -> lookUp(parts.get(1), env);
            case "lambda" -> new Closure(parts.get(1), parts.get(2), parts.get(3), env);
            case "app" -> call((Closure) evaluate(parts.get(1), env), evaluate(parts.get(2), env));
            case "frame" -> Domains.inFrame((List<?>) parts.get(1), () -> evaluate(parts.get(2), env));
            case "grant" -> grant((List<?>) parts.get(1), () -> evaluate(parts.get(2), env));
            case "test" -> evaluate(parts.get(test((List<?>) parts.get(1)) ? 2 : 3), env);
            case "fail" -> throw new Stop("error");
            default -> throw new IllegalArgumentException("no such form: " + parts.get(0));
        };
    }

    private static Object lookUp(Object name, Env env) {
        return env.name().equals(name) ? env.value() : lookUp(name, env.rest());
    }

    private Object call(Closure function, Object argument) {
        if (--fuel < 0) {
            throw new Stop("unknown");
        }
        Env withSelf = new Env(function.name(), function, function.env());
        return evaluate(function.body(), new Env(function.param(), argument, withSelf));
    }

    private static Object grant(List<?> names, PrivilegedAction<Object> body) {
        return isPlain
                ? AccessController.doPrivileged(body)
                : AccessController.doPrivileged(body, null, Domains.permissions(names));
    }

    private boolean test(List<?> names) {
        try {
            for (Permission permission : Domains.permissions(names)) {
                AccessController.checkPermission(permission);
            }
        } catch (AccessControlException denied) {
            decisions.add("\"else\"");
            return false;
        }
        decisions.add("\"then\"");
        return true;
    }
}
