package io.xrtc.server.api;

import java.lang.annotation.Annotation;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The components of a record class, and whether its JSON is plain: one field for each, under its name. */
final class RecordShape {
    private static final ClassValue<RecordShape> SHAPES = new ClassValue<>() {
        @Override
        protected RecordShape computeValue(Class<?> type) {
            return new RecordShape(type);
        }
    };

    private final List<String> names = new ArrayList<>();
    private final List<Method> accessors = new ArrayList<>();
    private final @Nullable Object[] defaults;
    private final Constructor<?> constructor;
    private final boolean readsPlainly;
    private final boolean writesPlainly;

    private RecordShape(Class<?> type) {
        RecordComponent[] components = type.getRecordComponents();
        var types = new Class<?>[components.length];
        defaults = new Object[components.length];
        for (int i = 0; i < components.length; i++) {
            names.add(components[i].getName());
            accessors.add(components[i].getAccessor());
            accessors.get(i).setAccessible(true);
            types[i] = components[i].getType();
            defaults[i] = Array.get(Array.newInstance(types[i], 1), 0);
        }
        try {
            constructor = type.getDeclaredConstructor(types);
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException(type + " has no canonical constructor", e);
        }
        constructor.setAccessible(true);
        readsPlainly =
                type.getAnnotations().length == 0 && type.getInterfaces().length == 0 && !isAnnotated(constructor);
        writesPlainly = readsPlainly && !hasMoreProperties(type);
    }

    static RecordShape of(Class<?> type) {
        return SHAPES.get(type);
    }

    boolean readsPlainly() {
        return readsPlainly;
    }

    boolean writesPlainly() {
        return writesPlainly;
    }

    List<String> names() {
        return names;
    }

    Type typeOf(int component) {
        return accessors.get(component).getGenericReturnType();
    }

    /** Returns a new array of zero, false or null for each component. */
    @Nullable
    Object[] defaults() {
        return defaults.clone();
    }

    Object construct(@Nullable Object[] components) throws ReflectiveOperationException {
        return constructor.newInstance(components);
    }

    @Nullable
    Object get(Record value, int component) throws ReflectiveOperationException {
        return accessors.get(component).invoke(value);
    }

    private static boolean isAnnotated(Constructor<?> constructor) {
        for (Annotation[] parameter : constructor.getParameterAnnotations()) {
            if (parameter.length > 0) {
                return true;
            }
        }
        return false;
    }

    /** Jackson also writes what an annotated method or a getter returns. */
    private static boolean hasMoreProperties(Class<?> type) {
        for (Method method : type.getDeclaredMethods()) {
            String name = method.getName();
            boolean getter = method.getParameterCount() == 0 && (name.startsWith("get") || name.startsWith("is"));
            if (getter || method.getAnnotations().length > 0) {
                return true;
            }
        }
        return false;
    }
}
