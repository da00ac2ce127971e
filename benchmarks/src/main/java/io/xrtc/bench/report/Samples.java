package io.xrtc.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** Repeated measurements of one figure. It prints as its median and, in brackets, its least and greatest value. */
public final class Samples {
    private final double[] sorted;

    private Samples(DoubleStream values) {
        sorted = values.sorted().toArray();
        if (sorted.length == 0) {
            throw new IllegalArgumentException("a sample needs a value");
        }
    }

    public static Samples of(double... values) {
        return new Samples(DoubleStream.of(values));
    }

    public static <T> Samples of(Collection<T> runs, ToDoubleFunction<T> figure) {
        return new Samples(runs.stream().mapToDouble(figure));
    }

    public double median() {
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** The least value that this percentage of all values does not exceed. */
    public double percentile(int percent) {
        return sorted[Math.max(0, (percent * sorted.length + 99) / 100 - 1)];
    }

    public Samples times(double factor) {
        return new Samples(DoubleStream.of(sorted).map(value -> value * factor));
    }

    public String in(String unit) {
        String median = (digits(median()) + " " + unit).strip();
        return sorted.length == 1 ? median : median + " (" + digits(sorted[0]) + "–" + digits(percentile(100)) + ")";
    }

    /** Three significant digits, or all those before the point. */
    public static String digits(double value) {
        if (Math.abs(value) >= 1000 || !Double.isFinite(value)) {
            return String.format(Locale.ROOT, "%,.0f", value);
        }
        return BigDecimal.valueOf(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }
}
