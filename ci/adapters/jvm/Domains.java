import java.io.IOException;
import java.io.InputStream;
import java.security.Permission;
import java.security.Permissions;
import java.security.ProtectionDomain;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** A protection domain for each set of permissions. */
final class Domains extends ClassLoader {
    private static final Map<List<?>, Function<Supplier<Object>, Object>> FRAMES = new HashMap<>();

    static Permission[] permissions(List<?> names) {
        return names.stream().map(name -> new RuntimePermission("sec." + name)).toArray(Permission[]::new);
    }

    static Object inFrame(List<?> names, Supplier<Object> body) {
        return FRAMES.computeIfAbsent(names, key -> new Domains().frame(key)).apply(body);
    }

    @SuppressWarnings("unchecked")
    private Function<Supplier<Object>, Object> frame(List<?> names) {
        Permissions held = new Permissions();
        for (Permission permission : permissions(names)) {
            held.add(permission);
        }
        try (InputStream file = ClassLoader.getSystemResourceAsStream("Frame.class")) {
            byte[] code = file.readAllBytes();
            Class<?> copy = defineClass("Frame", code, 0, code.length, new ProtectionDomain(null, held));
            return (Function<Supplier<Object>, Object>) copy.getConstructor().newInstance();
        } catch (IOException | ReflectiveOperationException error) {
            throw new IllegalStateException(error);
        }
    }
}
