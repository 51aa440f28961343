package spelling

import (
	"slices"
	"strings"
)

// towns lists each town's names in French, Dutch, German and English, folded. A feed seldom has all of a town's names.
var towns = splitEach(
	// Belgium
	"bruxelles/brussel/brussels/bruessel", "antwerpen/anvers/antwerp", "gent/gand/ghent", "liege/luik/luttich/luettich",
	"brugge/bruges/bruegge", "leuven/louvain/lowen/loewen", "namur/namen", "mons/bergen", "mechelen/malines/mecheln",
	"oostende/ostende/ostend", "kortrijk/courtrai", "tournai/doornik", "aalst/alost", "arlon/aarlen/arel", "ieper/ypres/ypern",
	"roeselare/roulers", "tienen/tirlemont", "tongeren/tongres/tongern", "dendermonde/termonde", "oudenaarde/audenarde",
	"mouscron/moeskroen", "nivelles/nijvel", "wavre/waver", "huy/hoei", "bastogne/bastenaken", "veurne/furnes", "lier/lierre",
	"geraardsbergen/grammont", "ronse/renaix", "vilvoorde/vilvorde", "halle/hal", "ath/aat", "enghien/edingen", "vise/wezet",
	"sint niklaas/saint nicolas", "sint truiden/saint trond", "de panne/la panne",
	// Belgium's neighbours
	"luxembourg/luxemburg/letzebuerg", "lille/rijsel", "paris/parijs", "dunkerque/duinkerke/dunkirchen/dunkirk", "strasbourg/straatsburg/strassburg",
	"mulhouse/mulhausen", "lyon/lyons", "marseille/marseilles", "nice/nizza", "london/londen/londres", "dover/douvres", "edinburgh/edimbourg",
	"den haag/la haye/the hague/s gravenhage", "s hertogenbosch/den bosch/bois le duc/herzogenbusch", "nijmegen/nimegue/nimwegen",
	"arnhem/arnheim", "groningen/groningue", "leiden/leyde", "vlissingen/flessingue/flushing",
	"aachen/aken/aix la chapelle", "koln/koeln/keulen/cologne", "munchen/muenchen/munich", "nurnberg/nuernberg/neurenberg/nuremberg",
	"berlin/berlijn", "hamburg/hambourg", "frankfurt/francfort", "hannover/hanovre/hanover", "dusseldorf/duesseldorf", "bremen/breme",
	"mainz/mayence", "trier/treves", "koblenz/coblence", "saarbrucken/saarbruecken/sarrebruck", "dresden/dresde", "braunschweig/brunswick",
	// Further off
	"wien/wenen/vienne/vienna", "salzburg/salzbourg", "basel/bazel/bale/basle", "geneve/genf/geneva", "zurich/zuerich", "bern/berne",
	"luzern/lucerne", "zug/zoug", "milano/milan/milaan/mailand", "roma/rome/rom", "venezia/venise/venetie/venedig/venice",
	"torino/turin/turijn", "firenze/florence/florenz", "napoli/naples/napels/neapel", "praha/prague/praag/prag",
	"warszawa/varsovie/warschau/warsaw", "kobenhavn/copenhague/kopenhagen/copenhagen", "lisboa/lisbonne/lissabon/lisbon", //nolint:misspell // French
)

func splitEach(lists ...string) (all [][]string) {
	for _, list := range lists {
		all = append(all, strings.Split(list, "/"))
	}
	return all
}

// OtherNames returns the names that a town has in other languages, or nil if name is not a known town.
func OtherNames(name string) []string {
	for _, names := range towns {
		if i := slices.Index(names, name); i >= 0 {
			return slices.Concat(names[:i], names[i+1:])
		}
	}
	return nil
}
