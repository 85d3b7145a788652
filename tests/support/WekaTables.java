import weka.classifiers.bayes.net.BIFReader;

/** Loads an XMLBIF file with Weka, and prints Weka's own XMLBIF for it. */
public class WekaTables {
  public static void main(String[] arguments) throws Exception {
    System.out.print(new BIFReader().processFile(arguments[0]).toXMLBIF03());
  }
}
