//! pandas, as a target of exports.

use crate::spelling::hidden_kinds;
use crate::translate;
use codegen::{Block, Cells, Context, Runtime, Target};
use notebook::Result;
use notebook::protocol::Library;
use notebook::result::CellResult;
use notebook::steps::Step;

/// Spells steps for pandas, scikit-learn, statsmodels and matplotlib.
pub struct Pandas;

impl Target for Pandas {
    fn library(&self) -> Library {
        Library::Pandas
    }

    fn runtime(&self) -> Runtime {
        Runtime {
            files: &[
                include_str!("../runtime/job.py"),
                include_str!("../runtime/files.py"),
                include_str!("../runtime/converting.py"),
                include_str!("../runtime/values.py"),
                include_str!("../runtime/tables.py"),
                include_str!("../runtime/preparing.py"),
                include_str!("../runtime/summaries.py"),
                include_str!("../runtime/reshaping.py"),
                include_str!("../runtime/queries.py"),
                include_str!("../runtime/models.py"),
                include_str!("../runtime/comparing.py"),
                include_str!("../runtime/explaining.py"),
                include_str!("../runtime/surveys.py"),
                include_str!("../runtime/forecasting.py"),
                include_str!("../runtime/charts.py"),
            ],
            imports: &[
                "import statsmodels.api as sm",
                "from sklearn.cluster import DBSCAN, AgglomerativeClustering, KMeans",
                "from sklearn.compose import TransformedTargetRegressor",
                "from sklearn.decomposition import PCA",
                "from sklearn.discriminant_analysis import LinearDiscriminantAnalysis",
                "from sklearn.ensemble import ExtraTreesClassifier, ExtraTreesRegressor",
                "from sklearn.ensemble import HistGradientBoostingClassifier",
                "from sklearn.ensemble import HistGradientBoostingRegressor",
                "from sklearn.ensemble import RandomForestClassifier, RandomForestRegressor",
                "from sklearn.feature_extraction.text import CountVectorizer, TfidfTransformer",
                "from sklearn.impute import KNNImputer",
                "from sklearn.linear_model import ElasticNet, Lasso, LinearRegression",
                "from sklearn.linear_model import LogisticRegression, Ridge",
                "from sklearn.model_selection import GridSearchCV, GroupKFold, KFold",
                "from sklearn.model_selection import StratifiedKFold, cross_val_predict",
                "from sklearn.model_selection import cross_val_score",
                "from sklearn.calibration import CalibratedClassifierCV",
                "from sklearn.naive_bayes import GaussianNB, MultinomialNB",
                "from sklearn.neighbors import KNeighborsClassifier, KNeighborsRegressor",
                "from sklearn.preprocessing import MinMaxScaler, RobustScaler",
                "from sklearn.svm import SVC, SVR",
                "from sklearn.tree import DecisionTreeClassifier, DecisionTreeRegressor",
            ],
        }
    }

    fn block(&self, step: &Step, context: Context) -> Result<Block> {
        translate::block(step, context)
    }

    fn start(&self, _: &Cells, arguments: &str) -> Vec<String> {
        vec![format!("job = Job({arguments})")]
    }

    fn types_to_show(&self, result: &CellResult) -> String {
        hidden_kinds(&result.columns).map_or(String::new(), |kinds| format!(", kinds={kinds}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_helpers_share_a_name() {
        assert_eq!(Pandas.runtime().repeated_name(), None);
    }
}
