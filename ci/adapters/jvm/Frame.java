import java.util.function.Function;
import java.util.function.Supplier;

/** One copy of this class is loaded into each protection domain, and a call through it is a frame. */
public final class Frame implements Function<Supplier<Object>, Object> {
    @Override
    public Object apply(Supplier<Object> body) {
        return body.get();
    }
}
