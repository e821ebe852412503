package dev.kula.formats.json;

import dev.kula.formats.BadInputException;
import dev.kula.formats.text.TextFile;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.List;

/** Explains why a file does not fit a record, where Jackson is vague: a misspelt field, or 1.0 for 1. */
public final class JsonRecordFieldChecker {
    private JsonRecordFieldChecker() {}

    /** Throws for the first faulty field, here or in a nested record. It shows no value, since that may be a secret. */
    public static void check(TextFile file, Class<? extends Record> type) {
        LocatedJsonValue root;
        try {
            root = JsonFileParser.parse(file);
        } catch (BadInputException notJson) {
            // The caller reports this instead, since the message here may quote the file.
            return;
        }
        check(root, type);
    }

    private static void check(LocatedJsonValue value, Type type) {
        if (value.isList() && type instanceof ParameterizedType list) {
            value.items().forEach(item -> check(item, list.getActualTypeArguments()[0]));
        } else if ((type == int.class || type == long.class) && !value.isInteger()) {
            throw value.error("must be a whole number, with no point or quotes, such as 1");
        } else if (value.isObject() && type instanceof Class<?> record && record.isRecord()) {
            List<RecordComponent> components = List.of(record.getRecordComponents());
            value.withFields(components.stream().map(RecordComponent::getName).toList());
            for (RecordComponent component : components) {
                value.optional(component.getName()).ifPresent(field -> check(field, component.getGenericType()));
            }
        }
    }
}
