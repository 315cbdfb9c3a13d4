namespace ServerlessIndex.Engine.Calendars;

/// <summary>What is known of an exchange from its MIC.</summary>
internal static class Exchanges
{
    // Operating and segment MICs alike, and some that are retired, since vendors and old files use them all.
    private static readonly (string Country, string Mics)[] Table =
    [
        ("AE", "XADS XDFM DIFX"),
        ("AR", "XBUE"),
        ("AT", "XWBO WBAH"),
        ("AU", "XASX CHIA XNEC"),
        ("BD", "XDHA XCHG"),
        ("BE", "XBRU ALXB MLXB"),
        ("BG", "XBUL"),
        ("BH", "XBAH"),
        ("BM", "XBDA"),
        ("BR", "BVMF XBSP"),
        ("BW", "XBOT"),
        ("CA", "XTSE XTSX XTNX XCNQ NEOE XATS CHIC"),
        ("CH", "XSWX XVTX XBRN"),
        ("CI", "XBRV"),
        ("CL", "XSGO"),
        ("CN", "XSHG XSHE BJSE XSSC XSEC"),
        ("CO", "XBOG"),
        ("CY", "XCYS"),
        ("CZ", "XPRA"),
        ("DE", "XETR XFRA XBER XDUS XHAM XHAN XMUN XSTU XGAT"),
        ("DK", "XCSE FNDK"),
        ("EE", "XTAL"),
        ("EG", "XCAI"),
        ("ES", "XMAD BMEX XMCE XBAR XBIL XVAL"),
        ("FI", "XHEL FNFI"),
        ("FR", "XPAR ALXP XMLI"),
        ("GB", "XLON AIMX AQSE BATE CHIX TRQX"),
        ("GH", "XGHA"),
        ("GR", "XATH ASEX"),
        ("HK", "XHKG XGEM"),
        ("HR", "XZAG"),
        ("HU", "XBUD"),
        ("ID", "XIDX"),
        ("IE", "XDUB XMSM XESM"),
        ("IL", "XTAE"),
        ("IN", "XNSE XBOM"),
        ("IS", "XICE"),
        ("IT", "XMIL MTAA EXGM"),
        ("JM", "XJAM"),
        ("JO", "XAMM"),
        ("JP", "XTKS XJPX XOSE XJAS XNGO XFKA XSAP"),
        ("KE", "XNAI"),
        ("KR", "XKRX XKOS XKON"),
        ("KW", "XKUW"),
        ("KY", "XCAY"),
        ("KZ", "XKAZ AIXK"),
        ("LK", "XCOL"),
        ("LT", "XLIT"),
        ("LU", "XLUX"),
        ("LV", "XRIS"),
        ("MA", "XCAS"),
        ("MT", "XMAL"),
        ("MU", "XMAU"),
        ("MX", "XMEX BIVA"),
        ("MY", "XKLS"),
        ("NG", "XNSA"),
        ("NL", "XAMS"),
        ("NO", "XOSL XOAS MERK"),
        ("NZ", "XNZE"),
        ("OM", "XMUS"),
        ("PE", "XLIM"),
        ("PH", "XPHS"),
        ("PK", "XKAR"),
        ("PL", "XWAR XNCO"),
        ("PT", "XLIS ALXL"),
        ("QA", "DSMD"),
        ("RO", "XBSE"),
        ("RS", "XBEL"),
        ("RU", "MISX RTSX"),
        ("SA", "XSAU"),
        ("SE", "XSTO FNSE XNGM XSAT"),
        ("SG", "XSES"),
        ("SI", "XLJU"),
        ("SK", "XBRA"),
        ("TH", "XBKK"),
        ("TN", "XTUN"),
        ("TR", "XIST"),
        ("TW", "XTAI ROCO"),
        ("UA", "PFTS"),
        ("US", "XNYS XASE ARCX XCHI XCIS XNAS XNGS XNMS XNCM XBOS XPHL XPSX BATS"),
        ("US", "BATY EDGA EDGX XCBO IEXG LTSE MEMX OTCM OOTC OTCQ OTCB PINX"),
        ("VN", "XSTC HSTC"),
        ("ZA", "XJSE"),
    ];

    private static readonly Dictionary<string, string> Countries = CountriesByMic();

    public static bool IsKnown(string exchange) => Countries.ContainsKey(exchange);

    public static string? CountryOf(string exchange) => Countries.GetValueOrDefault(exchange);

    private static Dictionary<string, string> CountriesByMic()
    {
        var countries = new Dictionary<string, string>(StringComparer.Ordinal);
        foreach (var (country, mics) in Table)
        {
            foreach (var mic in mics.Split(' '))
                countries.Add(mic, country);
        }
        return countries;
    }
}
