import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.logging.LogManager;
import org.verapdf.gf.foundry.VeraGreenfieldFoundryProvider;
import org.verapdf.pdfa.Foundries;
import org.verapdf.pdfa.PDFAParser;
import org.verapdf.pdfa.flavours.PDFAFlavour;
import org.verapdf.pdfa.results.ValidationResult;

/** Runs veraPDF on a list of claims. Each line of the list is a flavour, a space and the path of a PDF. */
public class Judge {
    public static void main(String[] arguments) throws Exception {
        LogManager.getLogManager().reset();
        VeraGreenfieldFoundryProvider.initialise();
        List<String> claims = Files.readAllLines(Path.of(arguments[0]));
        Map<String, Integer> held = new TreeMap<>();
        int untrue = 0;
        for (String claim : claims) {
            String[] parts = claim.split(" ", 2);
            ValidationResult result = judge(PDFAFlavour.byFlavourId(parts[0]), new File(parts[1]));
            held.merge(parts[0], result.isCompliant() ? 1 : 0, Integer::sum);
            if (!result.isCompliant()) {
                untrue += 1;
                System.out.println("Untrue: " + claim);
                result.getTestAssertions().stream().limit(3).forEach(
                    fault -> System.out.println("  " + fault.getMessage() + "\n  at " + fault.getLocation().getContext()));
            }
        }
        System.out.println("veraPDF: " + (claims.size() - untrue) + " of " + claims.size() + " claims hold: " + held);
        System.exit(untrue == 0 && !claims.isEmpty() ? 0 : 1);
    }

    private static ValidationResult judge(PDFAFlavour flavour, File pdf) throws Exception {
        try (PDFAParser parser = Foundries.defaultInstance().createParser(pdf, flavour)) {
            return Foundries.defaultInstance().createValidator(flavour, false).validate(parser);
        }
    }
}
